package org.greenmetadata.isobmff.internal.presentation;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.greenmetadata.internal.Carriage;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.isobmff.internal.boxes.JoinedChannel;
import org.jspecify.annotations.Nullable;

/**
 * HLS or DASH media segments that decode as one file, after their initialization section if they
 * have one.
 */
public record Segments(
    @Nullable FileRange initialization, List<FileRange> media, boolean encrypted) {
  /** Returns the initialization section, if there is one, and then the media segments. */
  public List<FileRange> ranges() {
    List<FileRange> ranges = new ArrayList<>(media);
    if (initialization != null) {
      ranges.add(0, initialization);
    }
    return ranges;
  }

  /** Returns the initialization section with at most this many of the first media segments. */
  public Segments first(int count) {
    return new Segments(initialization, media.subList(0, Math.min(count, media.size())), encrypted);
  }

  /** Returns enough of the first bytes to recognise the container, and touches no later segment. */
  public byte[] head() throws IOException {
    int count = 0;
    for (long size = 0; count < media.size() && size < Limits.HEAD_BYTES; count++) {
      size += media.get(count).size();
    }
    return Carriage.head(first(count).open());
  }

  /** Returns the bytes as one file. The channel holds no file open between reads. */
  public JoinedChannel open() throws IOException {
    List<FileRange> ranges = ranges();
    List<JoinedChannel.Part> parts = new ArrayList<>();
    long[] sizes = new long[ranges.size()];
    for (FileRange range : ranges) {
      sizes[parts.size()] = range.size();
      parts.add(range::read);
    }
    return new JoinedChannel(parts, sizes);
  }
}

package org.greenmetadata.isobmff.internal.presentation;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.greenmetadata.isobmff.internal.boxes.JoinedChannel;
import org.jspecify.annotations.Nullable;

/** Media segments that decode as one file, after their initialization section if they have one. */
public record Segments(
    @Nullable FileRange initialization, List<FileRange> media, boolean encrypted) {
  /** Returns the bytes as one file. The channel holds no file open between reads. */
  public JoinedChannel open() {
    List<FileRange> ranges = new ArrayList<>(media);
    if (initialization != null) {
      ranges.add(0, initialization);
    }
    return new JoinedChannel(
        ranges.stream()
            .map(range -> JoinedChannel.partOf(range.file(), range.start()))
            .collect(Collectors.toList()),
        ranges.stream().mapToLong(FileRange::size).toArray());
  }
}

package org.greenmetadata.isobmff.internal.reading;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import org.greenmetadata.isobmff.internal.boxes.ByteSource;

/** What a decoder needs to know of an MP4's video beyond what FFmpeg tells it. */
public final class Mp4Video {
  private final Movie movie;
  private final Track track;

  /** The composition offset of each fragment's first sample, by that sample's position. */
  private final Map<Long, Long> firstOffsets = new HashMap<>();

  /** Reads the boxes. Without an ID, the video is the one that {@code Mp4File} takes. */
  public Mp4Video(SeekableByteChannel channel, OptionalInt id) throws IOException {
    movie = new Movie(new ByteSource(channel));
    track = movie.video(id);
    Set<TrackFragment> seen = new HashSet<>();
    movie.forEachSample(
        track,
        false,
        sample -> {
          if (sample.fragment != null && seen.add(sample.fragment)) {
            firstOffsets.put(sample.position, sample.compositionOffset);
          }
        });
  }

  public int id() {
    return track.id();
  }

  public void checkComplete() throws IOException {
    movie.checkComplete(track);
  }

  public boolean isFragmented() {
    return !firstOffsets.isEmpty();
  }

  /** Returns the composition offset of the sample at a position, if a fragment starts with it. */
  public OptionalLong firstOffsetAt(long position) {
    Long offset = firstOffsets.get(position);
    return offset == null ? OptionalLong.empty() : OptionalLong.of(offset);
  }

  /** Returns whether an edit list joins several parts of the video. */
  public boolean isSpliced() throws IOException {
    return track.edits().stream().filter(edit -> edit.mediaTime() >= 0).count() > 1;
  }
}

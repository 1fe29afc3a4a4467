package org.greenmetadata.isobmff.internal.reading;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.internal.carriage.FrameTimes;
import org.greenmetadata.isobmff.internal.boxes.ByteSource;
import org.jspecify.annotations.Nullable;

/**
 * The facts about an MP4's video track that the decoder needs and FFmpeg does not report: the exact
 * frame times, whether the file is cut off, and where players disagree on its timing.
 */
public final class Mp4Video {
  private final Movie movie;
  private final Track track;
  private final FrameTimes frames;

  /** The composition offset of each fragment's first sample, by that sample's position. */
  private final Map<Long, Long> firstOffsets = new HashMap<>();

  /** Reads the boxes. Without a track ID, it takes the same video as {@code Mp4File} does. */
  public Mp4Video(SeekableByteChannel channel, OptionalInt id) throws IOException {
    movie = new Movie(new ByteSource(channel));
    track = movie.video(id);
    frames = VideoTimes.frames(movie, track);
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

  public void checkUsable() throws IOException {
    movie.checkUsable(track);
  }

  /** Returns whether the file ends inside its last fragment, so that pictures are lost. */
  public boolean isInterrupted() throws IOException {
    return movie.isInterrupted(track);
  }

  /**
   * Returns how many bytes of the file to give to FFmpeg, which refuses a whole file if its last
   * moof box is cut off.
   */
  public long readableSize() throws IOException {
    return movie.sizeWithoutCutMoof();
  }

  /** Returns the pictures' presentation times, as the boxes give them. */
  public FrameTimes frames() {
    return frames;
  }

  public boolean isFragmented() {
    return !firstOffsets.isEmpty();
  }

  /** Returns the composition offset of the sample at a position, if a fragment starts with it. */
  public OptionalLong firstOffsetAt(long position) {
    Long offset = firstOffsets.get(position);
    return offset == null ? OptionalLong.empty() : OptionalLong.of(offset);
  }

  /**
   * A time in the track's ticks from which players disagree on when pictures are shown, and why.
   * The pictures from then on must not be dimmed.
   */
  public record AmbiguousTiming(long from, String cause) {}

  /** Returns the earliest point from which the timing is ambiguous, if there is one. */
  public Optional<AmbiguousTiming> ambiguousTiming() throws IOException {
    return Stream.of(ambiguousEdit(), ambiguousRestart())
        .filter(Objects::nonNull)
        .min(Comparator.comparingLong(AmbiguousTiming::from));
  }

  /**
   * Finds where the edit list makes the timing ambiguous. All players agree on one edit at normal
   * speed, but some ignore further edits, or time them differently.
   */
  private @Nullable AmbiguousTiming ambiguousEdit() throws IOException {
    List<Track.Edit> edits = track.edits();
    long time = 0;
    long firstEnd = -1;
    for (Track.Edit edit : edits) {
      boolean showsMedia = edit.mediaTime() >= 0;
      if (showsMedia && firstEnd >= 0) {
        return new AmbiguousTiming(firstEnd, "its edit list joins several parts");
      }
      if (showsMedia && !edit.normalSpeed()) {
        return new AmbiguousTiming(time, "its edit list changes the speed");
      }
      time += Ticks.rescale(edit.movieDuration(), movie.timescale, track.timescale());
      firstEnd = showsMedia ? time : firstEnd;
    }
    return null;
  }

  /**
   * Finds where the fragments' times jump back. A player may drop the pictures of such a fragment,
   * show them in place of the earlier ones, or show them afterwards.
   */
  private @Nullable AmbiguousTiming ambiguousRestart() throws IOException {
    long[] last = {Long.MIN_VALUE};
    long[] earliest = {Long.MAX_VALUE};
    movie.forEachSample(
        track,
        false,
        sample -> {
          if (sample.decodeTime < last[0]) {
            earliest[0] = Math.min(earliest[0], Math.min(sample.decodeTime, sample.time()));
          }
          last[0] = sample.decodeTime;
        });
    return earliest[0] == Long.MAX_VALUE
        ? null
        : new AmbiguousTiming(
            earliest[0] + track.editShift(movie.timescale), "its fragments' times start again");
  }
}

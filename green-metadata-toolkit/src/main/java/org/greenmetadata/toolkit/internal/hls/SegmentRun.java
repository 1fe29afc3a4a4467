package org.greenmetadata.toolkit.internal.hls;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.greenmetadata.internal.Carriage;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.internal.carriage.FrameTimes;
import org.greenmetadata.isobmff.internal.boxes.ByteSource;
import org.greenmetadata.isobmff.internal.presentation.FileRange;
import org.greenmetadata.isobmff.internal.presentation.Rendition;
import org.greenmetadata.isobmff.internal.presentation.Run;
import org.greenmetadata.isobmff.internal.presentation.Segments;
import org.greenmetadata.isobmff.internal.reading.CodecNames;
import org.greenmetadata.isobmff.internal.reading.Movie;
import org.greenmetadata.isobmff.internal.reading.VideoTimes;
import org.greenmetadata.ts.TsFile;
import org.greenmetadata.ts.internal.packets.Timestamps;
import org.greenmetadata.ts.internal.writing.JoinedSegments;
import org.jspecify.annotations.Nullable;

/**
 * Segments that an HLS media playlist lists one after another, with no discontinuity, gap or new
 * initialization section between them. Listed times are sums of EXTINF durations, in nanoseconds
 * since the last discontinuity.
 */
final class SegmentRun {
  final @Nullable FileRange initialization;
  final List<FileRange> media = new ArrayList<>();
  final long listedStart;
  long listedEnd;
  boolean encrypted;

  /** Whether the playlist lists one of these segments twice, in this run or in another. */
  boolean repeated;

  private @Nullable Carriage container;
  private @Nullable FrameTimes frames;
  private @Nullable Run placed;

  SegmentRun(@Nullable FileRange initialization, long listedStart) {
    this.initialization = initialization;
    this.listedStart = listedStart;
    this.listedEnd = listedStart;
  }

  Segments segments() {
    return new Segments(initialization, media, encrypted);
  }

  /** Returns the first two segments, of which one has a picture in any ordinary video. */
  Segments firstSegments() {
    return segments().first(2);
  }

  /** Returns whether the {@link #firstSegments} hold a picture, and reads no others. */
  boolean startsWithPictures() throws IOException {
    return framesOf(firstSegments()) != null;
  }

  /** Returns the pictures' media times; null if the run is encrypted or has no pictures. */
  @Nullable FrameTimes frames() throws IOException {
    if (frames == null && !encrypted) {
      frames = framesOf(segments());
    }
    return frames;
  }

  /**
   * Returns the nanoseconds from another clear run's first picture to this run's, by their
   * timestamps.
   */
  long mediaTimeSince(SegmentRun other) throws IOException {
    long distance = mediaStart() - other.mediaStart();
    if (container() != Carriage.TS) {
      return distance;
    }
    // A transport stream's timestamps may wrap between the two runs.
    long ticks = Timestamps.signed(Ticks.rescale(distance, Run.NANOS, Timestamps.TIMESCALE));
    return Ticks.rescale(ticks, Timestamps.TIMESCALE, Run.NANOS);
  }

  /**
   * Puts the run's first picture at a presentation time. An encrypted run hides its timestamps, so
   * it lasts as long as its EXTINF durations say.
   */
  Run place(Rendition rendition, long start) throws IOException {
    FrameTimes times = frames();
    long shift = times == null ? 0 : start - mediaStart();
    long end =
        times == null ? start + listedEnd - listedStart : shift + nanos(times, times.endTime());
    placed = new Run(rendition, segments(), shift, start, end);
    return placed;
  }

  /** Returns the run in the presentation model; null before {@link #place}, or without pictures. */
  @Nullable Run placed() {
    return placed;
  }

  /** Returns the presentation time of the last picture, or of the first if they are encrypted. */
  long lastPicture() {
    Run run = Objects.requireNonNull(placed);
    return frames == null ? run.start : run.shift + nanos(frames, frames.lastTime());
  }

  /**
   * Returns whether metadata sections can go into the segments. They must be clear TS, with the PAT
   * and PMT in the segments and not in an initialization section.
   */
  boolean takesSections() throws IOException {
    return !encrypted && initialization == null && container() != Carriage.MP4;
  }

  /** Refuses a clear segment that is cut off, or is neither MP4, TS nor packed audio. */
  void checkWhole() throws IOException {
    if (!encrypted && !isPackedAudio()) {
      for (FileRange segment : media) {
        segment.checkWhole(container() == Carriage.MP4 ? Carriage.MP4 : Carriage.TS);
      }
    }
  }

  /**
   * Returns the RFC 6381 names of the codecs, if a clear MP4 initialization section states them.
   */
  Optional<List<String>> codecs() throws IOException {
    if (initialization == null || container() != Carriage.MP4) {
      return Optional.empty();
    }
    return CodecNames.of(
        new Movie(new ByteSource(new Segments(initialization, List.of(), false).open())));
  }

  private @Nullable FrameTimes framesOf(Segments segments) throws IOException {
    if (container() == Carriage.MP4) {
      Movie movie = new Movie(new ByteSource(segments.open()));
      return movie.hasPictures()
          ? VideoTimes.frames(movie, movie.video(OptionalInt.empty()))
          : null;
    }
    JoinedSegments stream = container() == Carriage.TS ? new JoinedSegments(segments.open()) : null;
    return stream != null && stream.hasVideo() ? stream.frames() : null;
  }

  /** Bare audio frames start with the ID3 tag that holds their timestamp (RFC 8216, 3.4). */
  private boolean isPackedAudio() throws IOException {
    return container() == Carriage.NONE
        && new String(segments().head(), StandardCharsets.ISO_8859_1).startsWith("ID3");
  }

  private Carriage container() throws IOException {
    if (container == null) {
      container = Carriage.of(segments().head(), TsFile::recognizes);
    }
    return container;
  }

  private long mediaStart() throws IOException {
    FrameTimes times = Objects.requireNonNull(frames());
    return nanos(times, times.startTime());
  }

  private static long nanos(FrameTimes times, long ticks) {
    return Ticks.rescale(ticks, times.timescale(), Run.NANOS);
  }
}

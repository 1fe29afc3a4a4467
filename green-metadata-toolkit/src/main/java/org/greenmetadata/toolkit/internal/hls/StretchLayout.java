package org.greenmetadata.toolkit.internal.hls;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.greenmetadata.isobmff.internal.presentation.Run;
import org.greenmetadata.toolkit.internal.hls.VideoPlaylist.Part;
import org.jspecify.annotations.Nullable;

/**
 * Lines up the renditions of an HLS presentation within one stretch, which lies between two
 * discontinuities. A part is one rendition's segments in the stretch, and a run is a sequence of
 * those segments that decodes as one file. Times are nanoseconds.
 *
 * <p>Renditions that list the same segments start together, even if their timestamps differ. One
 * that starts later or has a gap is placed by its pictures' timestamps, and by its EXTINF durations
 * where the timestamps cannot be read or do not fit.
 */
final class StretchLayout {
  /** The runs with video, each rendition's in order of time. */
  final List<Run> runs = new ArrayList<>();

  /** The presentation time of the last picture of any rendition. */
  long lastPicture;

  private final long start;

  /** How long after the stretch's start each part's first segment starts, in nanoseconds. */
  private final Map<Part, Long> delays = new LinkedHashMap<>();

  private final Map<Part, Long> ends = new LinkedHashMap<>();

  /**
   * Places the runs of the parts, one part for each rendition that has this stretch.
   *
   * @param start the stretch's presentation time
   * @param startTogether whether all playlists are known to begin with the same segment
   */
  StretchLayout(List<Part> parts, long start, boolean startTogether) throws IOException {
    this.start = start;
    this.lastPicture = start;
    Part reference = referenceOf(parts);
    for (Part part : parts) {
      delays.put(part, startTogether || part.index > 0 ? 0 : delayOf(part, reference));
    }
    long earliest = Collections.min(delays.values());
    delays.replaceAll((part, delay) -> delay - earliest);
    place(reference, null);
    for (Part part : parts) {
      if (!part.equals(reference)) {
        place(part, firstTimedRun(reference));
      }
    }
    parts.forEach(
        part ->
            part.runs.stream().map(SegmentRun::placed).filter(Objects::nonNull).forEach(runs::add));
  }

  /** Returns how long after the stretch's start a part's first segment starts. */
  long delayOf(Part part) {
    return Objects.requireNonNull(delays.get(part));
  }

  /**
   * Returns the presentation time at which a part ends, with any gap or sound after its last
   * picture.
   */
  long endOf(Part part) {
    return Objects.requireNonNull(ends.get(part));
  }

  /**
   * Gives each of a part's runs its presentation time, and notes when the part ends.
   *
   * @param referenceRun a placed run of another rendition, whose timestamps place a run that
   *     follows a gap at the part's start
   */
  private void place(Part part, @Nullable SegmentRun referenceRun) throws IOException {
    SegmentRun previous = null;
    long end = start + delayOf(part) + part.listedLength;
    for (SegmentRun run : part.runs) {
      if (run.encrypted || run.frames() != null) {
        long byDurations =
            previous == null
                ? start + delayOf(part) + run.listedStart
                : startOf(previous) + run.listedStart - previous.listedStart;
        SegmentRun anchor = previous != null ? previous : run.listedStart > 0 ? referenceRun : null;
        long time = byDurations;
        if (anchor != null && !anchor.encrypted && !run.encrypted) {
          long byTimestamps = startOf(anchor) + run.mediaTimeSince(anchor);
          // Rounded durations explain a small difference. A large one means unrelated clocks.
          boolean fits =
              Math.abs(byTimestamps - byDurations)
                  <= (Run.NANOS + Math.abs(byDurations - startOf(anchor))) / 2;
          time = fits && byTimestamps >= start ? byTimestamps : byDurations;
        }
        if (previous != null && time <= previous.lastPicture()) {
          time = Math.max(byDurations, Objects.requireNonNull(previous.placed()).end);
        }
        end = run.place(part.playlist().rendition, time).end + part.listedLength - run.listedEnd;
        lastPicture = Math.max(lastPicture, run.lastPicture());
        previous = run;
      }
    }
    ends.put(part, end);
  }

  /**
   * Returns the part to line the others up with. It prefers one that follows a discontinuity, has
   * timestamps, and has no gap at its start.
   */
  private static Part referenceOf(List<Part> parts) throws IOException {
    Part best = parts.get(0);
    int bestRank = -1;
    for (Part part : parts) {
      SegmentRun first = firstTimedRun(part);
      int rank = (part.index > 0 ? 3 : 0) + (first == null ? 0 : first.listedStart > 0 ? 1 : 2);
      if (rank > bestRank) {
        best = part;
        bestRank = rank;
      }
    }
    return best;
  }

  /**
   * Returns how much later than the reference a playlist's first part starts; it may be negative.
   */
  private static long delayOf(Part part, Part reference) throws IOException {
    SegmentRun own = firstTimedRun(part);
    SegmentRun other = firstTimedRun(reference);
    long meanSegmentLength = reference.listedLength / reference.segmentCount;
    double delay =
        own != null && other != null
            ? (double) (own.mediaTimeSince(other) + other.listedStart - own.listedStart)
            : (double) (part.firstSegment - reference.firstSegment) * meanSegmentLength;
    // A difference under half a segment (at most 0.5 s) is only an encoder's delay. One of more
    // than a whole part means that the renditions' clocks are unrelated.
    long shorterSegmentLength = Math.min(meanSegmentLength, part.listedLength / part.segmentCount);
    long longerPartLength = Math.max(part.listedLength, reference.listedLength);
    boolean fits =
        Math.abs(delay) >= Math.min(shorterSegmentLength, Run.NANOS) / 2.0
            && Math.abs(delay) <= (double) (longerPartLength + meanSegmentLength);
    return fits ? (long) delay : 0;
  }

  /** Returns a part's first run whose pictures' timestamps can be read, or null. */
  private static @Nullable SegmentRun firstTimedRun(Part part) throws IOException {
    for (SegmentRun run : part.runs) {
      if (run.frames() != null) {
        return run;
      }
    }
    return null;
  }

  private static long startOf(SegmentRun run) {
    return Objects.requireNonNull(run.placed()).start;
  }
}

package org.greenmetadata.toolkit.internal.hls;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.client.internal.hls.Playlist;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.internal.carriage.FrameTimes;
import org.greenmetadata.internal.carriage.Shifts;
import org.greenmetadata.isobmff.internal.presentation.FileRange;
import org.greenmetadata.isobmff.internal.presentation.Run;
import org.greenmetadata.isobmff.internal.presentation.Segments;
import org.greenmetadata.ts.internal.writing.JoinedSegments;
import org.greenmetadata.ts.internal.writing.PositionMap;

/**
 * Rewrites the TS segments of an HLS presentation with Green Metadata sections. The new segments
 * wait in a temporary spool file until their files are copied. Sections make a segment grow, so
 * this also says where each byte range that a playlist lists has moved to.
 */
final class NewSegments {
  /**
   * A segment's new bytes in the spool.
   *
   * @param oldEnd where the segment ended in its input file
   * @param places for each listed offset inside the old segment, its new distance from the
   *     segment's start
   */
  private record Replacement(long oldEnd, long spoolStart, long size, Map<Long, Long> places) {}

  /** A millisecond at 90 kHz. Containers may round the same instant differently by this much. */
  private static final long ROUNDING_TICKS = 90;

  private final FileChannel spool;

  /** The starts and ends of the byte ranges that the playlists list in each file. */
  private final Map<Path, NavigableSet<Long>> offsets = new HashMap<>();

  /** Each file's rewritten segments, by where they started in the input. */
  private final Map<Path, NavigableMap<Long, Replacement>> replacements = new HashMap<>();

  /** For each file, how many bytes have been added up to each old segment's end. */
  private final Map<Path, NavigableMap<Long, Long>> growths = new HashMap<>();

  /** Notes the byte ranges that the playlists list, whose new places will be asked for. */
  NewSegments(List<PlaylistFile> playlists, FileChannel spool) throws IOException {
    this.spool = spool;
    for (PlaylistFile playlist : playlists) {
      for (Playlist.Resource resource : playlist.resources()) {
        if (resource.length() != Playlist.WHOLE) {
          playlist
              .find(resource.address())
              .ifPresent(
                  file ->
                      offsetsIn(file)
                          .addAll(List.of(resource.start(), resource.start() + resource.length())));
        }
      }
    }
  }

  /**
   * Inserts a timeline in presentation time into a rendition's segments. A segment that is listed
   * twice keeps the sections of its first use.
   */
  void add(VideoPlaylist video, Timeline timeline) throws IOException {
    long[] times = timeline.samples().stream().mapToLong(Sample::time).toArray();
    for (SegmentRun listed : video.runs()) {
      Run run = listed.placed();
      if (run != null) {
        FrameTimes frames = Objects.requireNonNull(listed.frames());
        // At another frame rate than the other renditions, a change waits for the next frame.
        Timeline own =
            Shifts.retimed(
                Shifts.part(timeline, times, Run.NANOS, run.start, run.end),
                frames.timescale(),
                time ->
                    frames.nextFrame(
                        Ticks.rescale(time - run.shift, Run.NANOS, frames.timescale()),
                        ROUNDING_TICKS));
        insert(own, run.segments);
      }
    }
  }

  /** Writes one run of segments with their sections into the spool, and notes the new places. */
  private void insert(Timeline inMediaTime, Segments segments) throws IOException {
    PositionMap positions = new PositionMap();
    long at = 0;
    for (FileRange span : segments.media()) {
      positions.add(at, /* startsSegment= */ at > 0);
      for (long offset : inside(span)) {
        positions.add(at + offset - span.start(), /* startsSegment= */ false);
      }
      at += span.size();
    }
    positions.add(at, /* startsSegment= */ false);
    long spoolStart = spool.position();
    new JoinedSegments(segments.open()).write(inMediaTime, positions, spool);
    at = 0;
    for (FileRange span : segments.media()) {
      long first = positions.outputPosition(at);
      Map<Long, Long> places = new HashMap<>();
      for (long offset : inside(span)) {
        places.put(offset, positions.outputPosition(at + offset - span.start()) - first);
      }
      at += span.size();
      replace(
          span,
          new Replacement(
              span.end(), spoolStart + first, positions.outputPosition(at) - first, places));
    }
  }

  /**
   * Returns the new place of a byte range's start or end, or of the file's end. Call it after the
   * last {@link #add}.
   */
  long newOffset(Path file, long offset) {
    Map.Entry<Long, Replacement> around = replacementsIn(file).lowerEntry(offset);
    if (around != null && offset < around.getValue().oldEnd()) {
      return newOffset(file, around.getKey())
          + Objects.requireNonNull(around.getValue().places().get(offset));
    }
    return offset
        + growths.computeIfAbsent(file, this::growthByOffset).floorEntry(offset).getValue();
  }

  /** Writes a file with its new segments in place of the old. */
  void copy(Path file, WritableByteChannel out) throws IOException {
    try (FileChannel in = FileChannel.open(file)) {
      long at = 0;
      for (Map.Entry<Long, Replacement> entry : replacementsIn(file).entrySet()) {
        transfer(in, at, entry.getKey() - at, out);
        transfer(spool, entry.getValue().spoolStart(), entry.getValue().size(), out);
        at = entry.getValue().oldEnd();
      }
      transfer(in, at, in.size() - at, out);
    }
  }

  private void replace(FileRange span, Replacement replacement) throws GreenMetadataException {
    Map.Entry<Long, Replacement> near = replacementsIn(span.file()).lowerEntry(span.end());
    if (near == null || near.getValue().oldEnd() <= span.start()) {
      replacementsIn(span.file()).put(span.start(), replacement);
    } else if (near.getKey() != span.start() || near.getValue().oldEnd() != span.end()) {
      throw new GreenMetadataException("two segments overlap in " + span.file());
    }
  }

  private NavigableMap<Long, Long> growthByOffset(Path file) {
    NavigableMap<Long, Long> growth = new TreeMap<>(Map.of(0L, 0L));
    replacementsIn(file)
        .forEach(
            (start, next) ->
                growth.put(
                    next.oldEnd(),
                    growth.lastEntry().getValue() + next.size() - (next.oldEnd() - start)));
    return growth;
  }

  private NavigableMap<Long, Replacement> replacementsIn(Path file) {
    return replacements.computeIfAbsent(file, unused -> new TreeMap<>());
  }

  private NavigableSet<Long> offsetsIn(Path file) {
    return offsets.computeIfAbsent(file, unused -> new TreeSet<>());
  }

  /** Returns the listed offsets that lie inside a segment, such as those of an I-frame playlist. */
  private Set<Long> inside(FileRange span) {
    return offsetsIn(span.file()).subSet(span.start(), false, span.end(), false);
  }

  private static void transfer(FileChannel in, long from, long count, WritableByteChannel out)
      throws IOException {
    for (long done = 0; done < count; ) {
      long step = in.transferTo(from + done, count - done, out);
      if (step <= 0) {
        throw new IOException("a segment has changed while it was read");
      }
      done += step;
    }
  }
}

package org.greenmetadata.toolkit.internal.hls;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.client.internal.hls.Playlist;
import org.greenmetadata.isobmff.internal.presentation.MediaPresentation;
import org.greenmetadata.isobmff.internal.presentation.MediaPresentation.Stretch;
import org.greenmetadata.isobmff.internal.presentation.Run;
import org.greenmetadata.toolkit.internal.hls.VideoPlaylist.Part;

/**
 * Puts the video playlists of an HLS presentation on one clock, as a {@link MediaPresentation}.
 *
 * <p>Time 0 is the start of the earliest playlist. A stretch is the part between two
 * discontinuities. It starts at the sum of the earlier EXTINF durations, as it does in a player,
 * but never before the last picture of the stretch before it. A part is one playlist's segments in
 * a stretch, and a run is a sequence of them that decodes as one file.
 *
 * <p>The track is the metadata's MP4 file, and sections are the metadata inside TS segments.
 */
final class HlsLayout {
  /** Pictures that are more nanoseconds apart than this are never taken for the same instant. */
  private static final long SHORTEST_FRAME = 2 * Run.SAME_TIME;

  /**
   * The most nanoseconds by which pictures may differ from the playlist's durations. Beyond that, a
   * player that seeks is out of step with the metadata track.
   */
  static final long GREATEST_DRIFT = Run.NANOS / 10;

  final MediaPresentation media;

  /** Whether some run's pictures end, on the track, far from where the EXTINF durations say. */
  boolean drifts;

  /** The playlists whose first segment is not the presentation's first. */
  final Set<VideoPlaylist> startLate = new HashSet<>();

  /** Each stretch's start on the metadata track, by its start in the presentation. */
  private final NavigableMap<Long, Long> trackStarts = new TreeMap<>(Map.of(0L, 0L));

  /** The inverse of {@link #trackStarts}. */
  private final NavigableMap<Long, Long> startsByTrackStart = new TreeMap<>(Map.of(0L, 0L));

  private final Map<VideoPlaylist, Run> latestRuns = new HashMap<>();

  /** The playlists that have no picture at the end of the stretches laid out so far. */
  private final Set<VideoPlaylist> inGap = new HashSet<>();

  /** Whether some rendition cannot carry TS sections, so that the track is its only metadata. */
  private boolean dependsOnTrack;

  // When the next stretch starts, in nanoseconds: in the presentation, by the sum of the EXTINF
  // durations, and in the unsegmented film that the presentation was made from.
  private long start;
  private long listedStart;
  private long sourceStart;

  HlsLayout(List<VideoPlaylist> videos) throws IOException {
    Playlist first = videos.get(0).file.playlist();
    boolean sameSequence =
        videos.stream()
            .allMatch(video -> video.file.playlist().mediaSequence == first.mediaSequence);
    LongSummaryStatistics lengths =
        videos.stream().mapToLong(VideoPlaylist::listedLength).summaryStatistics();
    boolean startTogether = sameSequence && lengths.getMax() - lengths.getMin() < GREATEST_DRIFT;
    NavigableMap<Long, List<Part>> byDiscontinuity = new TreeMap<>();
    for (VideoPlaylist video : videos) {
      dependsOnTrack |= !video.takesSections();
      long number = sameSequence ? 0 : video.file.playlist().firstDiscontinuityNumber();
      for (Part part : video.parts) {
        byDiscontinuity.computeIfAbsent(number + part.index, unused -> new ArrayList<>()).add(part);
      }
      readFrameTimes(video);
    }
    List<Stretch> stretches = new ArrayList<>();
    for (List<Part> parts : byDiscontinuity.values()) {
      StretchLayout layout = new StretchLayout(parts, start, startTogether);
      stretches.add(new Stretch(start, sourceStart, layout.runs));
      long end = parts.stream().mapToLong(layout::endOf).max().orElseThrow();
      for (Part part : parts) {
        markRuns(part, layout, end);
      }
      if (stretches.size() < byDiscontinuity.size()) {
        passDiscontinuity(parts, layout, end);
      }
    }
    media =
        new MediaPresentation(
            stretches,
            0,
            latestRuns.values().stream().mapToLong(run -> run.end).max().orElseThrow());
  }

  /**
   * Converts a presentation time to the metadata track's clock, both in nanoseconds. The two differ
   * only if all renditions carry TS sections, and an EXTINF sum ends inside a stretch's last
   * picture. Sections follow the pictures' own durations then, but the track follows the sum.
   */
  long trackTime(long time) {
    Map.Entry<Long, Long> stretch = trackStarts.floorEntry(Math.max(0, time));
    Map.Entry<Long, Long> next = trackStarts.higherEntry(stretch.getKey());
    long onTrack = time - stretch.getKey() + stretch.getValue();
    return next == null ? onTrack : Math.min(onTrack, next.getValue());
  }

  /**
   * Converts a time on the metadata track back to the presentation's clock, both in nanoseconds.
   */
  long presentationTime(long trackTime) {
    // A sample at a stretch's start may have been rounded down to a tick of the track.
    Map.Entry<Long, Long> stretch =
        startsByTrackStart.floorEntry(Math.max(0, trackTime + Run.SAME_TIME));
    Map.Entry<Long, Long> next = startsByTrackStart.higherEntry(stretch.getKey());
    long time = trackTime - stretch.getKey() + stretch.getValue();
    return next == null ? time : Math.min(time, next.getValue());
  }

  private static void readFrameTimes(VideoPlaylist video) throws IOException {
    try {
      for (SegmentRun run : video.runs()) {
        run.frames();
      }
    } catch (GreenMetadataException e) {
      throw video.rendition.blame(e);
    }
  }

  /**
   * Marks which of a part's runs of segments lie beside a gap or must not be dimmed, and notes
   * whether the part starts late or drifts from its EXTINF durations.
   */
  private void markRuns(Part part, StretchLayout layout, long stretchEnd) throws IOException {
    VideoPlaylist video = part.playlist();
    if (part.index == 0 && listedStart + layout.delayOf(part) > 0) {
      startLate.add(video);
    }
    long listedEnd = 0;
    for (SegmentRun listed : part.runs) {
      Run run = listed.placed();
      if (run != null) {
        Run before = latestRuns.put(video, run);
        if ((inGap.remove(video) || listed.listedStart > listedEnd) && before != null) {
          Run.markGap(before, run);
        }
        if (listed.repeated && video.takesSections()) {
          // A segment that is listed twice has only one set of sections. Only the full backlight
          // joins smoothly to the neighbours of each use.
          run.forbidDimming();
        }
        listedEnd = listed.listedEnd;
        drifts |=
            Math.abs(trackTime(run.end) - (listedStart + layout.delayOf(part) + listedEnd))
                > GREATEST_DRIFT;
      }
    }
    if (listedEnd < part.listedLength || stretchEnd - layout.endOf(part) >= Run.SHORTEST_GAP) {
      inGap.add(video);
    }
  }

  /** Works out where the next stretch starts, on each of the clocks. */
  private void passDiscontinuity(List<Part> parts, StretchLayout layout, long stretchEnd)
      throws GreenMetadataException {
    List<Part> continuing = parts.stream().filter(part -> !part.isLast()).toList();
    Part longest = Collections.max(parts, Comparator.comparingLong(layout::endOf));
    if (continuing.isEmpty()) {
      throw new GreenMetadataException(
          "its renditions have no discontinuity sequence number in common");
    }
    for (Part part : continuing) {
      if (stretchEnd - layout.endOf(part) > Run.NANOS
          && part.playlist().parts.size() != longest.playlist().parts.size()) {
        throw part.playlist()
            .rendition
            .blame(
                new GreenMetadataException(
                    "its discontinuities are not those of " + longest.playlist().rendition.name));
      }
    }
    // At a lower frame rate, a rendition's last picture may last past the true end.
    long end =
        continuing.stream()
            .mapToLong(layout::endOf)
            .filter(own -> stretchEnd - own < Run.SHORTEST_GAP)
            .min()
            .orElse(stretchEnd);
    sourceStart += end - start;
    listedStart += layout.delayOf(continuing.get(0)) + continuing.get(0).listedLength;
    long earliest = layout.lastPicture + SHORTEST_FRAME;
    // Players read a track by the playlist's clock, even where that cuts the last picture short.
    long trackStart =
        listedStart >= trackTime(earliest) ? listedStart : trackTime(Math.max(end, earliest));
    start = dependsOnTrack ? trackStart : Math.max(listedStart, Math.max(end, earliest));
    trackStarts.put(start, trackStart);
    startsByTrackStart.put(trackStart, start);
  }
}

package org.greenmetadata.isobmff.internal.dash;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.LongList;
import org.greenmetadata.internal.carriage.Shifts;
import org.greenmetadata.isobmff.dash.DecodingCost;
import org.greenmetadata.isobmff.internal.DisplayTrack;
import org.greenmetadata.isobmff.internal.boxes.GreenBoxes;
import org.greenmetadata.isobmff.internal.dash.Indications.Reduction;
import org.greenmetadata.isobmff.internal.writing.TrackData;

/**
 * Builds the metadata tracks of one DASH period, cut to the segments of its videos: the dimming
 * levels ({@code dfce}), their mean for each segment ({@code dipi}), and each video's decoding work
 * ({@code depi}).
 */
final class PeriodTracks {
  /**
   * A metadata track of one period, ready to be written.
   *
   * @param name the sample entry's type, followed for a {@code depi} track by its video's position,
   *     as in {@code depi-0}
   * @param alignedWith the video whose segment boundaries and time offset the track takes
   * @param describes the videos that the track is valid for
   */
  record PlannedTrack(
      String name, TrackData data, DashVideo alignedWith, List<DashVideo> describes) {}

  private PeriodTracks() {}

  /**
   * Returns the period's dfce and dipi tracks, and then a depi track for each video.
   *
   * @param described those of the videos that the two display tracks are valid for
   * @param timeline the metadata of all periods, in nanoseconds of presentation time
   */
  static List<PlannedTrack> plan(
      List<DashVideo> videos, List<DashVideo> described, Timeline timeline, DecodingCost cost)
      throws IOException {
    DashVideo first = described.get(0);
    long[] boundaries = first.boundaries();
    List<byte[]> averages = new ArrayList<>();
    long[] times =
        timeline.samples().stream()
            .mapToLong(sample -> first.ticks(sample.time() - first.run.shift))
            .toArray();
    for (int i = 0; i + 1 < boundaries.length; i++) {
      averages.add(
          Indications.encodeDisplay(
              Indications.average(
                  Shifts.part(
                      timeline, times, first.timescale, boundaries[i], boundaries[i + 1]))));
    }
    List<PlannedTrack> tracks = new ArrayList<>();
    TrackData perFrame =
        DisplayTrack.encode(
            Shifts.part(
                timeline,
                times,
                first.timescale,
                boundaries[0],
                boundaries[boundaries.length - 1]));
    tracks.add(new PlannedTrack(GreenBoxes.SAMPLE_ENTRY, perFrame, first, described));
    tracks.add(
        new PlannedTrack(
            Indications.DISPLAY,
            perSegment(Indications.DISPLAY, first, averages),
            first,
            described));
    List<double[]> loads = new ArrayList<>();
    for (DashVideo video : videos) {
      loads.add(video.loads(cost));
    }
    for (int i = 0; i < videos.size(); i++) {
      DashVideo video = videos.get(i);
      tracks.add(
          new PlannedTrack(
              Indications.DECODER + "-" + i,
              perSegment(Indications.DECODER, video, reductions(videos, loads, i)),
              video,
              List.of(video)));
    }
    return tracks;
  }

  /**
   * Returns the depi samples of the video at {@code index}. Each says by how many per cent a
   * segment is cheaper to decode than the costliest video at that time, and than the previous
   * segment.
   *
   * @param loads each video's decoding cost per second, for each of its segments
   */
  private static List<byte[]> reductions(List<DashVideo> videos, List<double[]> loads, int index) {
    DashVideo video = videos.get(index);
    double[] own = loads.get(index);
    List<byte[]> samples = new ArrayList<>();
    // Measure each change from the load that a reader has worked out, so roundings do not add up.
    double previous = own[0];
    for (int segment = 0; segment < own.length; segment++) {
      long end = segment + 1 < own.length ? video.starts[segment + 1] : video.end;
      long middle = video.run.shift + video.starts[segment] + (end - video.starts[segment]) / 2;
      double highestLoad = own[segment];
      for (int other = 0; other < videos.size(); other++) {
        highestLoad =
            Math.max(
                highestLoad,
                loads
                    .get(other)[
                    Math.max(
                        0,
                        LongList.floorIndex(
                            videos.get(other).starts, middle - videos.get(other).run.shift))]);
      }
      int fromPrevious =
          (int)
              Math.max(
                  Short.MIN_VALUE, Math.min(99, Math.round(100 * (1 - own[segment] / previous))));
      previous *= 1 - fromPrevious / 100.0;
      samples.add(
          Indications.encodeDecoder(
              new Reduction(
                  (int) Math.round(100 * (1 - own[segment] / highestLoad)), fromPrevious)));
    }
    return samples;
  }

  /** Returns a track with one sample for each segment of a video. */
  private static TrackData perSegment(String entryType, DashVideo video, List<byte[]> samples) {
    long[] boundaries = video.boundaries();
    return new TrackData(
        entryType,
        new byte[0],
        null,
        video.timescale,
        Arrays.copyOf(boundaries, samples.size()),
        samples,
        boundaries[samples.size()]);
  }
}

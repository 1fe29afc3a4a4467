package org.greenmetadata.isobmff.dash;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.LongList;
import org.greenmetadata.internal.carriage.Shifts;
import org.greenmetadata.isobmff.dash.Indications.Reduction;
import org.greenmetadata.isobmff.internal.DisplayTrack;
import org.greenmetadata.isobmff.internal.boxes.GreenBoxes;
import org.greenmetadata.isobmff.internal.writing.TrackData;

/** Cuts one period's metadata tracks to the segments of its videos. */
final class PeriodTracks {
  /**
   * A track with the videos that it describes; {@code timing} gives its segments and its offset.
   */
  record Planned(String name, TrackData data, Rung timing, List<Rung> describes) {}

  private PeriodTracks() {}

  static List<Planned> plan(
      List<Rung> rungs, List<Rung> described, Timeline presentation, DecodingCost cost)
      throws IOException {
    Rung first = described.get(0);
    long[] boundaries = first.boundaries();
    List<byte[]> averages = new ArrayList<>();
    long[] times =
        presentation.samples().stream()
            .mapToLong(sample -> first.ticks(sample.time() - first.shift))
            .toArray();
    for (int i = 0; i + 1 < boundaries.length; i++) {
      averages.add(
          Indications.encodeDisplay(
              Indications.average(
                  Shifts.part(
                      presentation, times, first.timescale, boundaries[i], boundaries[i + 1]))));
    }
    List<Planned> tracks = new ArrayList<>();
    TrackData fine =
        DisplayTrack.encode(
            Shifts.part(
                presentation,
                times,
                first.timescale,
                boundaries[0],
                boundaries[boundaries.length - 1]));
    tracks.add(new Planned(GreenBoxes.SAMPLE_ENTRY, fine, first, described));
    tracks.add(
        new Planned(
            Indications.DISPLAY,
            perSegment(Indications.DISPLAY, first, averages),
            first,
            described));
    List<double[]> loads =
        rungs.stream().map(rung -> rung.loads(cost)).collect(Collectors.toList());
    for (int i = 0; i < rungs.size(); i++) {
      Rung rung = rungs.get(i);
      tracks.add(
          new Planned(
              Indications.DECODER + "-" + i,
              perSegment(Indications.DECODER, rung, reductions(rungs, loads, i)),
              rung,
              List.of(rung)));
    }
    return tracks;
  }

  private static List<byte[]> reductions(List<Rung> rungs, List<double[]> loads, int index) {
    Rung rung = rungs.get(index);
    double[] own = loads.get(index);
    List<byte[]> samples = new ArrayList<>();
    // Measured against what a reader will have worked out, so that rounding errors do not add up.
    double previous = own[0];
    for (int segment = 0; segment < own.length; segment++) {
      long end = segment + 1 < own.length ? rung.starts[segment + 1] : rung.end;
      long middle = rung.shift + rung.starts[segment] + (end - rung.starts[segment]) / 2;
      double most = own[segment];
      for (int other = 0; other < rungs.size(); other++) {
        most =
            Math.max(
                most,
                loads
                    .get(other)[
                    Math.max(
                        0,
                        LongList.floorIndex(
                            rungs.get(other).starts, middle - rungs.get(other).shift))]);
      }
      int fromPrevious =
          (int)
              Math.max(
                  Short.MIN_VALUE, Math.min(99, Math.round(100 * (1 - own[segment] / previous))));
      previous *= 1 - fromPrevious / 100.0;
      samples.add(
          Indications.encodeDecoder(
              new Reduction((int) Math.round(100 * (1 - own[segment] / most)), fromPrevious)));
    }
    return samples;
  }

  private static TrackData perSegment(String entryType, Rung rung, List<byte[]> samples) {
    long[] boundaries = rung.boundaries();
    return new TrackData(
        entryType,
        new byte[0],
        null,
        rung.timescale,
        Arrays.copyOf(boundaries, samples.size()),
        samples,
        boundaries[samples.size()]);
  }
}

package org.greenmetadata.isobmff.internal.ladder;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.OperatingPoint;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.generate.FrameMeter;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.MeasuredFrame;
import org.greenmetadata.generate.MetadataGenerator;
import org.greenmetadata.generate.WorstFrames;
import org.greenmetadata.picture.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * Generates one timeline for several encodings of the same pictures. Floors are the highest of all,
 * values change only where all have a frame, and a sample states the lowest of their PSNRs.
 */
public final class LadderAnalysis {

  /** Containers round the same instant differently. */
  private static final long SAME_TIME = Encoding.NANOS / 1000;

  /** Encodings whose frames never coincide still get a change this often. */
  private static final long LONGEST_CELL = Encoding.NANOS / 2;

  private final MetadataGenerator generator;
  private final FrameMeter meter;
  private final WorstOfLadder worst;
  private final ArrayDeque<Cell> cells = new ArrayDeque<>();
  private final Timeline.Builder samples;
  private final List<Timeline.Builder> own = new ArrayList<>();
  private @Nullable Sample open;

  /**
   * Each encoding's frames from one time at which values may change to the next.
   *
   * @param shown each of those frames, and those from before that are still shown
   */
  private record Cell(long time, Map<Integer, MeasuredFrame> byRung, List<MeasuredFrame> shown) {}

  private record Shown(long time, MeasuredFrame frame) {}

  /** The first {@code withOwnPsnrs} encodings also get a timeline that states their own PSNRs. */
  public LadderAnalysis(GeneratorSettings settings, int withOwnPsnrs) {
    for (int i = 0; i < withOwnPsnrs; i++) {
      own.add(Timeline.builder(settings.format(Encoding.NANOS)));
    }
    this.meter = new FrameMeter(settings);
    this.worst = new WorstOfLadder(settings);
    this.samples = Timeline.builder(settings.format(Encoding.NANOS));
    this.generator = new MetadataGenerator(settings, Encoding.NANOS, this::restate);
  }

  /** Takes all frames of one period. */
  public void add(List<? extends Encoding> rungs) throws IOException {

    Map<Integer, Shown> showing = new HashMap<>();
    Cell cell = null;
    for (int index = earliest(rungs); index >= 0; index = earliest(rungs)) {
      long time = rungs.get(index).nextTime();
      // An encoding that has ended still shows its last frame for a while.
      showing
          .entrySet()
          .removeIf(
              entry ->
                  rungs.get(entry.getKey()).nextTime() == Encoding.ENDED
                      && time - entry.getValue().time >= LONGEST_CELL);
      boolean common =
          showing.keySet().stream()
              .allMatch(other -> rungs.get(other).nextTime() <= time + SAME_TIME);
      if (cell == null
          || (time > cell.time + SAME_TIME && (common || time - cell.time >= LONGEST_CELL))) {
        submit(cell);
        cell = new Cell(time, new HashMap<>(), new ArrayList<>());
        if (!common) {
          for (Shown earlier : showing.values()) {
            cell.shown.add(earlier.frame());
          }
        }
      }
      // As frame 0, which no measure skips: the encodings' frames are not one sequence.
      Encoding rung = rungs.get(index);
      Shown frame =
          new Shown(
              time,
              rung.isMeasurable() ? meter.measure(0, rung.picture()) : MeasuredFrame.UNMEASURED);
      cell.byRung.merge(index, frame.frame(), MeasuredFrame::plus);
      cell.shown.add(frame.frame());
      showing.put(index, frame);
      rungs.get(index).advance();
    }
    submit(cell);
  }

  /** After {@link #finish}, returns the same clip levels with the PSNRs of one encoding. */
  public Timeline timelineOf(int encoding, long endTime) {
    return own.get(encoding).build(endTime);
  }

  /** Returns figures that are complete after {@link #finish}. */
  public WorstFrames worstFrames() {
    return worst;
  }

  public Timeline finish(long endTime) {
    generator.finish();
    closeSample(Long.MAX_VALUE);
    return samples.build(endTime);
  }

  /** On a near tie the first encoding wins, so that it opens the cell. */
  private static int earliest(List<? extends Encoding> rungs) {
    int best = -1;
    for (int i = 0; i < rungs.size(); i++) {
      long time = rungs.get(i).nextTime();
      if (time != Encoding.ENDED && (best < 0 || time < rungs.get(best).nextTime() - SAME_TIME)) {
        best = i;
      }
    }
    return best;
  }

  private void submit(@Nullable Cell cell) {
    if (cell != null) {
      cells.add(cell);
      generator.add(cell.time, cell.shown.stream().reduce(MeasuredFrame::plus).get());
    }
  }

  private void restate(Sample next) {
    closeSample(next.time());
    open = next;
  }

  private void closeSample(long end) {
    if (open == null) {
      return;
    }
    Map<Integer, Histogram> pooled = new HashMap<>();
    while (!cells.isEmpty() && cells.element().time < end) {
      Cell cell = cells.remove();
      cell.byRung.forEach((rung, frame) -> pooled.merge(rung, frame.histogram(), Histogram::plus));
      for (MeasuredFrame frame : cell.shown) {
        worst.add(frame.histogram(), open);
      }
    }
    samples.add(withLowestPsnrs(open, pooled.values()));
    for (int i = 0; i < own.size(); i++) {
      own.get(i)
          .add(
              withLowestPsnrs(
                  open, pooled.containsKey(i) ? List.of(pooled.get(i)) : pooled.values()));
    }
  }

  private static Sample withLowestPsnrs(Sample sample, Collection<Histogram> rungs) {
    return new Sample(
        sample.time(),
        sample.sets().stream()
            .map(set -> withLowestPsnrs(set, rungs))
            .collect(Collectors.toList()));
  }

  private static MetadataSet withLowestPsnrs(MetadataSet set, Collection<Histogram> rungs) {
    List<OperatingPoint> points = new ArrayList<>();
    for (OperatingPoint point : set.points()) {
      double lowest =
          rungs.stream()
              .mapToDouble(rung -> rung.psnr(point.clipLevel()))
              .reduce(OperatingPoint.LOSSLESS, Math::min);
      points.add(new OperatingPoint(point.clipLevel(), (int) Math.round(lowest)));
    }
    MetadataSet restated = MetadataSet.of(set.clipLevel(0), points);
    return set.window().map(restated::withWindow).orElse(restated);
  }
}

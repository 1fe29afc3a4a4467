package org.greenmetadata.internal.analysis;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.OperatingPoint;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.MetadataGenerator;
import org.greenmetadata.picture.Histogram;
import org.greenmetadata.picture.HistogramCounter;
import org.greenmetadata.picture.Picture;
import org.jspecify.annotations.Nullable;

/**
 * Generates one timeline for several encodings of the same pictures. Floors are the highest of all,
 * values change only where all have a frame, and a sample states the lowest of their PSNRs.
 */
public final class LadderAnalysis {
  public static final long NANOS = 1_000_000_000;

  /** Containers round the same instant differently. */
  private static final long SAME_TIME = NANOS / 1000;

  /** Encodings whose frames never coincide still get a change this often. */
  private static final long LONGEST_CELL = NANOS / 2;

  /** An encoding's frames, on the presentation's clock. */
  public interface Rung {
    /** Returns the next frame's time in nanoseconds, or {@link Long#MAX_VALUE} at the end. */
    long nextTime();

    /** Returns that frame, which is valid until {@link #advance}. */
    Picture picture();

    void advance() throws IOException;
  }

  private final GeneratorSettings settings;
  private final MetadataGenerator generator;
  private final HistogramCounter counter = new HistogramCounter();
  private final ArrayDeque<Cell> cells = new ArrayDeque<>();
  private final Timeline.Builder samples;
  private @Nullable Sample open;

  /** The frames from one time at which values may change to the next. */
  private static final class Cell {
    final long time;
    final Map<Integer, Histogram> byRung = new HashMap<>();
    final int[] floors;

    Cell(long time, int levels) {
      this.time = time;
      this.floors = new int[levels];
    }

    void include(Shown frame) {
      byRung.merge(frame.rung, frame.histogram, Histogram::plus);
      Arrays.setAll(floors, level -> Math.max(floors[level], frame.floors[level]));
    }
  }

  private static final class Shown {
    final int rung;
    final long time;
    final Histogram histogram;
    final int[] floors;

    Shown(int rung, long time, Histogram histogram, int[] floors) {
      this.rung = rung;
      this.time = time;
      this.histogram = histogram;
      this.floors = floors;
    }
  }

  public LadderAnalysis(GeneratorSettings settings) {
    this.settings = settings;
    this.samples = Timeline.builder(settings.format(NANOS));
    this.generator = new MetadataGenerator(settings, NANOS, this::restate);
  }

  /** Takes all frames of one period. */
  public void add(List<? extends Rung> rungs) throws IOException {

    Map<Integer, Shown> showing = new HashMap<>();
    Cell cell = null;
    for (int index = earliest(rungs); index >= 0; index = earliest(rungs)) {
      long time = rungs.get(index).nextTime();
      // An encoding that has ended still shows its last frame for a while.
      showing
          .entrySet()
          .removeIf(
              entry ->
                  rungs.get(entry.getKey()).nextTime() == Long.MAX_VALUE
                      && time - entry.getValue().time >= LONGEST_CELL);
      boolean common =
          showing.keySet().stream()
              .allMatch(rung -> rungs.get(rung).nextTime() <= time + SAME_TIME);
      if (cell == null
          || (time > cell.time + SAME_TIME && (common || time - cell.time >= LONGEST_CELL))) {
        submit(cell);
        cell = new Cell(time, settings.levelCount());
        if (!common) {
          showing.values().forEach(cell::include);
        }
      }
      Shown frame = measure(index, time, rungs.get(index).picture());
      cell.include(frame);
      showing.put(index, frame);
      rungs.get(index).advance();
    }
    submit(cell);
  }

  private Shown measure(int rung, long time, Picture picture) {
    Histogram histogram = counter.count(picture);
    return new Shown(
        rung,
        time,
        histogram,
        settings
            .measure()
            .map(measure -> measure.floors(picture))
            .orElseGet(() -> settings.targets().stream().mapToInt(histogram::floor).toArray()));
  }

  public Timeline finish(long endTime) {
    generator.finish();
    closeSample(Long.MAX_VALUE);
    return samples.build(endTime);
  }

  /** On a near tie the first encoding wins, so that it opens the cell. */
  private static int earliest(List<? extends Rung> rungs) {
    int best = -1;
    for (int i = 0; i < rungs.size(); i++) {
      long time = rungs.get(i).nextTime();
      if (time != Long.MAX_VALUE && (best < 0 || time < rungs.get(best).nextTime() - SAME_TIME)) {
        best = i;
      }
    }
    return best;
  }

  private void submit(@Nullable Cell cell) {
    if (cell != null) {
      cells.add(cell);
      generator.add(
          cell.time, cell.byRung.values().stream().reduce(Histogram::plus).get(), cell.floors);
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
      cells
          .remove()
          .byRung
          .forEach((rung, histogram) -> pooled.merge(rung, histogram, Histogram::plus));
    }
    samples.add(
        new Sample(
            open.time(),
            open.sets().stream()
                .map(set -> withLowestPsnrs(set, pooled.values()))
                .collect(Collectors.toList())));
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

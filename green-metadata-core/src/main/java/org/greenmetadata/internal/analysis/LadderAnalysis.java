package org.greenmetadata.internal.analysis;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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

  private static final class Cell {
    final long time;
    final Map<Integer, Histogram> byRung = new HashMap<>();
    final int[] floors;

    Cell(long time, int levels) {
      this.time = time;
      this.floors = new int[levels];
    }
  }

  public LadderAnalysis(GeneratorSettings settings) {
    this.settings = settings;
    this.samples = Timeline.builder(settings.format(NANOS));
    this.generator = new MetadataGenerator(settings, NANOS, this::restate);
  }

  /** Takes all frames of one period. Samples start at those of the first encoding. */
  public void add(List<? extends Rung> rungs) throws IOException {
    Rung first = rungs.get(0);
    Map<Integer, Histogram> showing = new HashMap<>();
    Map<Integer, int[]> showingFloors = new HashMap<>();
    Cell cell = null;
    for (int index = earliest(rungs); index >= 0; index = earliest(rungs)) {
      long time = rungs.get(index).nextTime();
      boolean common =
          rungs.stream()
              .allMatch(
                  rung ->
                      rung.nextTime() == Long.MAX_VALUE
                          || Math.abs(rung.nextTime() - time) <= SAME_TIME);
      if (cell == null
          || (index == 0 && time > cell.time && (common || time - cell.time >= LONGEST_CELL))) {
        submit(cell);
        cell =
            new Cell(
                Math.abs(first.nextTime() - time) <= SAME_TIME ? first.nextTime() : time,
                settings.levelCount());
        for (Map.Entry<Integer, Histogram> entry :
            common ? Map.<Integer, Histogram>of().entrySet() : showing.entrySet()) {
          include(
              cell,
              entry.getKey(),
              entry.getValue(),
              Objects.requireNonNull(showingFloors.get(entry.getKey())));
        }
      }
      Picture picture = rungs.get(index).picture();
      Histogram histogram = counter.count(picture);
      int[] floors =
          settings
              .measure()
              .map(measure -> measure.floors(picture))
              .orElseGet(() -> settings.targets().stream().mapToInt(histogram::floor).toArray());
      include(cell, index, histogram, floors);
      showing.put(index, histogram);
      showingFloors.put(index, floors);
      rungs.get(index).advance();
    }
    submit(cell);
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

  private static void include(Cell cell, int rung, Histogram histogram, int[] floors) {
    cell.byRung.merge(rung, histogram, Histogram::plus);
    Arrays.setAll(cell.floors, level -> Math.max(cell.floors[level], floors[level]));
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

package org.greenmetadata.generate;

import java.util.Arrays;
import org.greenmetadata.floor.FloorMeasure;
import org.greenmetadata.picture.Histogram;
import org.greenmetadata.picture.HistogramCounter;
import org.greenmetadata.picture.Picture;

/**
 * Measures pictures for a {@link MetadataGenerator}. Not thread-safe: to measure on several
 * threads, give each its own, and add the results in order.
 */
public final class FrameMeter {
  private final GeneratorSettings settings;
  private final HistogramCounter counter = new HistogramCounter();

  /** Creates a meter for a generator with the same settings. */
  public FrameMeter(GeneratorSettings settings) {
    this.settings = settings;
  }

  /** Measures the frame with this index, counted from 0. The picture is not kept. */
  public MeasuredFrame measure(long index, Picture picture) {
    Histogram histogram = counter.count(picture);
    FloorMeasure measure = settings.measure().orElse(null);
    if (measure == null) {
      return byTargets(settings, histogram);
    }
    return new MeasuredFrame(
        histogram,
        index % measure.frameStep() == 0
            ? withHighlights(settings, histogram, measure.floors(picture))
            : null);
  }

  static MeasuredFrame byTargets(GeneratorSettings settings, Histogram histogram) {
    return new MeasuredFrame(
        histogram,
        withHighlights(
            settings, histogram, settings.targets().stream().mapToInt(histogram::floor).toArray()));
  }

  static int[] withHighlights(GeneratorSettings settings, Histogram histogram, int[] floors) {
    int lowest = histogram.highlightFloor(settings.keptHighlights() / 100);
    return lowest == 0
        ? floors
        : Arrays.stream(floors).map(floor -> Math.max(floor, lowest)).toArray();
  }
}

package org.greenmetadata.generate;

import java.util.Arrays;
import org.greenmetadata.floor.FloorMeasure;
import org.greenmetadata.picture.Histogram;
import org.greenmetadata.picture.HistogramCounter;
import org.greenmetadata.picture.Picture;

/**
 * Measures pictures for a {@link MetadataGenerator}: it counts each one's histogram, and finds its
 * <em>floors</em>: for each quality level, the lowest clip level at which the picture is still good
 * enough. Not thread-safe: to measure on several threads, give each its own meter, and add the
 * results to the generator in order.
 */
public final class FrameMeter {
  private final GeneratorSettings settings;
  private final HistogramCounter counter = new HistogramCounter();

  /**
   * Creates a meter.
   *
   * @param settings the settings of the generator that will take the results
   */
  public FrameMeter(GeneratorSettings settings) {
    this.settings = settings;
  }

  /**
   * Measures one frame.
   *
   * @param index the frame's index from 0, which decides whether a {@link FloorMeasure} with a
   *     {@linkplain FloorMeasure#frameStep frame step} skips this frame
   * @param picture the frame, which is not kept
   * @return the input for {@link MetadataGenerator#add(long, MeasuredFrame)}
   */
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

  /** Finds the floors that meet the settings' PSNR targets. */
  static MeasuredFrame byTargets(GeneratorSettings settings, Histogram histogram) {
    return new MeasuredFrame(
        histogram,
        withHighlights(
            settings, histogram, settings.targets().stream().mapToInt(histogram::floor).toArray()));
  }

  /**
   * Raises floors so that the frame's highlights keep the percentage of their luminance that {@link
   * GeneratorSettings#keptHighlights} asks for.
   */
  static int[] withHighlights(GeneratorSettings settings, Histogram histogram, int[] floors) {
    int lowest = histogram.highlightFloor(settings.keptHighlights() / 100);
    return lowest == 0
        ? floors
        : Arrays.stream(floors).map(floor -> Math.max(floor, lowest)).toArray();
  }
}

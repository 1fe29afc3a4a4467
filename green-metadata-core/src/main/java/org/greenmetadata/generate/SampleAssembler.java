package org.greenmetadata.generate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.greenmetadata.ContrastWindow;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.OperatingPoint;
import org.greenmetadata.Sample;
import org.greenmetadata.picture.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * The generator's last stage. It joins consecutive frames with equal clip levels and contrast
 * windows into one sample, computes that sample's PSNRs, and keeps statistics on the worst frames.
 */
final class SampleAssembler {
  private final int levels;
  private final long maxDuration;
  private final Consumer<Sample> output;

  /** For each variant and level, the squared clipping error summed over the open sample. */
  private final double[][] squaredErrors;

  private final double[][] worstMeanErrors;

  /**
   * For each variant and level, the largest share of a frame's highlight value that was clipped.
   */
  private final double[][] highlightLosses;

  /** The first frame of the <em>open</em> sample, which frames may still join; null if none. */
  private @Nullable PendingFrame first;

  private @Nullable Sample lastOutput;
  private long lastTime;

  /** The number of R, G and B values in the open sample's frames. */
  private double valueCount;

  private long missedFrames;

  SampleAssembler(int variants, int levels, long timescale, Consumer<Sample> output) {
    this.levels = levels;
    this.maxDuration = Shot.MAX_SECONDS * timescale;
    this.output = output;
    this.squaredErrors = new double[variants][levels + 1];
    this.highlightLosses = new double[variants][levels + 1];
    this.worstMeanErrors = new double[variants][levels + 1];
  }

  void add(PendingFrame frame) {
    if (first != null
        && (frame.time - first.time >= maxDuration || !haveSameValues(first, frame))) {
      close();
    }
    first = first == null ? frame : first;
    lastTime = frame.time;
    valueCount += (double) frame.histogram.total();
    boolean missed = false;
    double highlight = Math.max(1, frame.histogram.highlight());
    for (int variant = 0; variant < squaredErrors.length; variant++) {
      for (int level = 0; level <= levels; level++) {
        double error =
            (double) frame.histogram.squaredError(frame.values[variant].clipLevels[level]);
        squaredErrors[variant][level] += error;
        highlightLosses[variant][level] =
            Math.max(
                highlightLosses[variant][level],
                1 - frame.values[variant].clipLevels[level] / highlight);
        missed |= frame.values[variant].clipLevels[level] < frame.floors[level];
        worstMeanErrors[variant][level] =
            Math.max(worstMeanErrors[variant][level], error / frame.histogram.total());
      }
    }
    missedFrames += missed ? 1 : 0;
  }

  /** Returns how many frames got a lower clip level than their quality target allows. */
  long missedFrames() {
    return missedFrames;
  }

  /**
   * Returns the time of the open sample's first frame, or {@link Long#MAX_VALUE} if none is open.
   */
  long openSince() {
    return first == null ? Long.MAX_VALUE : first.time;
  }

  double worstPsnr(int variant, int level) {
    return Histogram.psnrOf(worstMeanErrors[variant][level]);
  }

  double worstHighlights(int variant, int level) {
    return Math.pow(1 - highlightLosses[variant][level], Histogram.GAMMA);
  }

  /** Ends the open sample. It is output if it differs from the last, or is due to be repeated. */
  void close() {
    if (first == null) {
      return;
    }
    List<MetadataSet> sets = new ArrayList<>();
    for (int variant = 0; variant < squaredErrors.length; variant++) {
      sets.add(set(first.values[variant], squaredErrors[variant]));
      Arrays.fill(squaredErrors[variant], 0);
    }
    Sample sample = new Sample(first.time, sets);
    first = null;
    valueCount = 0;
    if (lastOutput == null
        || !lastOutput.sets().equals(sets)
        || lastTime - lastOutput.time() >= maxDuration) {
      lastOutput = sample;
      output.accept(sample);
    }
  }

  private static boolean haveSameValues(PendingFrame a, PendingFrame b) {
    return IntStream.range(0, a.values.length)
        .allMatch(variant -> a.values[variant].encodesSameAs(b.values[variant]));
  }

  private MetadataSet set(PlannedValues values, double[] error) {
    List<OperatingPoint> points = new ArrayList<>(levels);
    for (int level = 1; level <= levels; level++) {
      double psnr = Math.min(OperatingPoint.LOSSLESS, Histogram.psnrOf(error[level] / valueCount));
      points.add(new OperatingPoint(values.clipLevels[level], (int) Math.round(psnr)));
    }
    MetadataSet set = MetadataSet.of(values.clipLevels[0], points);
    int lower = values.writtenLower();
    return lower == 0 ? set : set.withWindow(new ContrastWindow(lower, values.upper));
  }
}

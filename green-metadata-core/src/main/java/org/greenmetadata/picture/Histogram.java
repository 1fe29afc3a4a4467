package org.greenmetadata.picture;

import java.util.Arrays;
import org.greenmetadata.internal.Checks;
import org.jspecify.annotations.Nullable;

/**
 * How often each 8-bit value occurs among a picture's R, G and B values, all counted together. That
 * is enough to compute the PSNR at any <em>clip level</em>: the value above which pixels clip when
 * the backlight is dimmed. Immutable.
 */
public final class Histogram {
  /** The display gamma that {@link #highlightShare} and {@link #highlightFloor} assume. */
  public static final double GAMMA = 2.2;

  private static final double PEAK_SQUARED = 255.0 * 255.0;

  private final long[] counts;
  private final long total;
  private final int max;

  private Histogram(long[] counts) {
    this.counts = counts;
    long sum = 0;
    int highest = 0;
    for (int value = 0; value < 256; value++) {
      sum += Checks.range("a count", counts[value], 0, 1L << 38);
      highest = counts[value] > 0 ? value : highest;
    }
    if (sum == 0) {
      throw new IllegalArgumentException("a histogram needs at least one value");
    }
    this.total = sum;
    this.max = highest;
  }

  /**
   * Returns a histogram that was counted elsewhere, for example on a GPU.
   *
   * @param counts 256 counts, each 0 to 2<sup>38</sup>, indexed by value
   * @return a histogram with a copy of the counts
   * @throws IllegalArgumentException if there are not 256 counts, one is out of range, or all are 0
   */
  public static Histogram of(long[] counts) {
    Checks.range("the number of counts", counts.length, 256, 256);
    return new Histogram(counts.clone());
  }

  /**
   * Converts an error of 8-bit values to a PSNR.
   *
   * @param meanSquaredError 0 or more
   * @return the PSNR in dB; infinite for an error of 0
   */
  public static double psnrOf(double meanSquaredError) {
    return 10 * Math.log10(PEAK_SQUARED / meanSquaredError);
  }

  /**
   * Returns how often a value occurs.
   *
   * @param value 0 to 255
   * @return its count over R, G and B
   * @throws IndexOutOfBoundsException if the value is out of range
   */
  public long count(int value) {
    return counts[value];
  }

  /** {@return the number of values, which is three for each pixel} */
  public long total() {
    return total;
  }

  /** {@return the highest value that occurs, which is the lowest lossless clip level} */
  public int max() {
    return max;
  }

  /**
   * {@return the 99.9th percentile of the values, 0 to 255} It stands for the picture's highlights.
   */
  public int highlight() {
    long above = 0;
    int value = max;
    while (value > 0 && 1000 * (above + counts[value]) <= total) {
      above += counts[value--];
    }
    return value;
  }

  /**
   * Returns how much of its light the {@link #highlight} keeps when values clip.
   *
   * @param clipLevel 0 to 255
   * @return a share from 0 to 1, with gamma 2.2
   */
  public double highlightShare(int clipLevel) {
    int highlight = highlight();
    return clipLevel >= highlight ? 1 : Math.pow((double) clipLevel / highlight, GAMMA);
  }

  /**
   * Returns the lowest clip level at which the {@link #highlight} keeps a share of its light.
   *
   * @param share 0 to 1, with gamma 2.2
   * @return a clip level from 0 to 255
   */
  public int highlightFloor(double share) {
    return (int) Math.ceil(highlight() * Math.pow(share, 1 / GAMMA) - 1e-9);
  }

  /**
   * Adds two histograms.
   *
   * @param other the histogram of another picture
   * @return the histogram of both pictures together
   * @throws IllegalArgumentException if a count exceeds 2<sup>38</sup>
   */
  public Histogram plus(Histogram other) {
    long[] sum = counts.clone();
    for (int value = 0; value < 256; value++) {
      sum[value] += other.counts[value];
    }
    return new Histogram(sum);
  }

  /**
   * Returns the error that clipping causes.
   *
   * @param clipLevel 0 to 255
   * @return the sum of the squared errors of all values
   * @throws IllegalArgumentException if the clip level is out of range
   */
  public long squaredError(int clipLevel) {
    long error = 0;
    for (int value = Checks.range("clip level", clipLevel, 0, 255) + 1; value <= max; value++) {
      error += counts[value] * (value - clipLevel) * (value - clipLevel);
    }
    return error;
  }

  /**
   * Returns the picture's quality after clipping.
   *
   * @param clipLevel 0 to 255
   * @return the PSNR in dB; infinite if no value clips
   * @throws IllegalArgumentException if the clip level is out of range
   */
  public double psnr(int clipLevel) {
    return psnrOf((double) squaredError(clipLevel) / total);
  }

  /**
   * Finds how far the picture can be dimmed at a quality.
   *
   * @param psnr the least PSNR in dB
   * @return the lowest clip level, 0 to 255, that gives this PSNR
   */
  public int floor(double psnr) {
    double allowed = PEAK_SQUARED * total / Math.pow(10, psnr / 10);
    long above = 0;
    long distance = 0;
    long error = 0;
    for (int clipLevel = max; clipLevel > 0; clipLevel--) {
      // One step down turns each clipped value's error d^2 into d^2 + 2d + 1.
      above += counts[clipLevel];
      error += 2 * distance + above;
      distance += above;
      if (error > allowed) {
        return clipLevel;
      }
    }
    return 0;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Histogram histogram && Arrays.equals(counts, histogram.counts);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(counts);
  }

  @Override
  public String toString() {
    return "Histogram[" + total + " values up to " + max + "]";
  }
}

package org.greenmetadata.picture;

import java.util.Arrays;
import org.greenmetadata.internal.Checks;
import org.jspecify.annotations.Nullable;

/** How often each 8-bit value occurs among a picture's R, G and B values, pooled. Immutable. */
public final class Histogram {
  /** The gamma by which the light of highlights is reckoned. */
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

  /** Returns the histogram with these 256 counts, for example from a GPU. */
  public static Histogram of(long[] counts) {
    Checks.range("the number of counts", counts.length, 256, 256);
    return new Histogram(counts.clone());
  }

  /** Returns the PSNR in dB of a mean squared error of 8-bit values; infinite for none. */
  public static double psnrOf(double meanSquaredError) {
    return 10 * Math.log10(PEAK_SQUARED / meanSquaredError);
  }

  /** Returns how often a value from 0 to 255 occurs. */
  public long count(int value) {
    return counts[value];
  }

  /** Returns the number of values: three for each pixel. */
  public long total() {
    return total;
  }

  /** Returns the highest value, which is the lowest clip level that loses nothing. */
  public int max() {
    return max;
  }

  /**
   * Returns the value that 99.9 % of all values stay at or under. It stands for the picture's
   * highlights.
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
   * Returns the share of its light, 0 to 1, that the {@link #highlight} keeps at a clip level, with
   * gamma 2.2.
   */
  public double highlightShare(int clipLevel) {
    int highlight = highlight();
    return clipLevel >= highlight ? 1 : Math.pow((double) clipLevel / highlight, GAMMA);
  }

  /**
   * Returns the lowest clip level at which the {@link #highlight} keeps a share of its light, 0 to
   * 1.
   */
  public int highlightFloor(double share) {
    return (int) Math.ceil(highlight() * Math.pow(share, 1 / GAMMA) - 1e-9);
  }

  /** Returns the histogram of both pictures together. */
  public Histogram plus(Histogram other) {
    long[] sum = counts.clone();
    for (int value = 0; value < 256; value++) {
      sum[value] += other.counts[value];
    }
    return new Histogram(sum);
  }

  /** Returns the sum of the squared errors of all values when they clip at {@code clipLevel}. */
  public long squaredError(int clipLevel) {
    long error = 0;
    for (int value = Checks.range("clip level", clipLevel, 0, 255) + 1; value <= max; value++) {
      error += counts[value] * (value - clipLevel) * (value - clipLevel);
    }
    return error;
  }

  /** Returns the PSNR in dB when values clip at {@code clipLevel}; infinite if none does. */
  public double psnr(int clipLevel) {
    return psnrOf((double) squaredError(clipLevel) / total);
  }

  /** Returns the lowest clip level that gives at least {@code psnr} dB. */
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

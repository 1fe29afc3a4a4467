package org.greenmetadata.display;

import java.util.Arrays;
import org.greenmetadata.internal.Checks;

/**
 * An LCD's power as a function of its backlight. An implementation must be thread-safe, and its
 * power must not fall as the backlight rises.
 */
@FunctionalInterface
public interface PowerModel {
  /**
   * Returns the display's power.
   *
   * @param backlight 0 to 1
   * @return the power in milliwatts
   */
  double milliwatts(double backlight);

  /**
   * Returns the model {@code slope * backlight + base}.
   *
   * @param slope in milliwatts, 0.001 to 10<sup>9</sup>
   * @param base in milliwatts; it may be negative, as a fit to measurements can be
   * @return a model whose power is never below 0
   * @throws IllegalArgumentException if the slope, or the sum of slope and base, is outside 0.001
   *     to 10<sup>9</sup>
   */
  static PowerModel linear(double slope, double base) {
    Checks.real("the slope", slope, 0.001, 1e9);
    Checks.real("the power at full backlight", slope + base, 0.001, 1e9);
    return backlight -> Math.max(0, slope * backlight + base);
  }

  /**
   * Returns a model that interpolates linearly between measured points.
   *
   * @param backlights at least two, rising, 0 to 1
   * @param milliwatts the power at each, rising
   * @return a model whose power is constant below the first point and above the last
   * @throws IllegalArgumentException if a value is out of range, the values do not rise, or the
   *     arrays differ in length
   */
  static PowerModel measured(double[] backlights, double[] milliwatts) {
    double[] x = backlights.clone();
    double[] y = milliwatts.clone();
    Checks.range("the number of measured points", x.length, 2, 65_536);
    Checks.range("the number of powers", y.length, x.length, x.length);
    for (int i = 0; i < x.length; i++) {
      Checks.real("a measured backlight", x[i], 0, 1);
      Checks.real("a measured power", y[i], 0, 1e9);
      if (i > 0 && (x[i] <= x[i - 1] || y[i] <= y[i - 1])) {
        throw new IllegalArgumentException(
            "measured points must rise in backlight and power, but point " + (i + 1) + " does not");
      }
    }
    return backlight -> {
      double clamped = Math.max(x[0], Math.min(x[x.length - 1], backlight));
      int found = Arrays.binarySearch(x, clamped);
      if (found >= 0) {
        return y[found];
      }
      int i = -found - 1;
      return y[i - 1] + (y[i] - y[i - 1]) * (clamped - x[i - 1]) / (x[i] - x[i - 1]);
    };
  }
}

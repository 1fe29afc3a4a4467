package org.greenmetadata.display;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.greenmetadata.internal.Checks;
import org.jspecify.annotations.Nullable;

/**
 * The light that a panel gives at each brightness setting. A setting is a share of the panel's
 * maximum setting. Light may be in any unit, since only its ratios matter. Immutable.
 *
 * <p>The response is a table of points, joined by a smooth curve that never falls. The light at
 * settings outside the table is unknown, so players do not dim into those.
 */
public final class BrightnessResponse {
  private static final int CURVE_POINTS = 65;

  private final double[] settings;
  private final double[] light;
  private final double[] slopes;

  private BrightnessResponse(double[] settings, double[] light) {
    this.settings = settings;
    this.light = light;
    this.slopes = IntStream.range(0, settings.length).mapToDouble(this::slopeAt).toArray();
  }

  /**
   * Returns the response through measured points.
   *
   * @param settings at least two, rising, 0 to 1
   * @param light the light at each setting, rising
   * @return the response
   * @throws IllegalArgumentException if a value is out of range, the values do not rise, or the two
   *     arrays differ in length
   */
  public static BrightnessResponse of(double[] settings, double[] light) {
    double[] x = settings.clone();
    double[] y = light.clone();
    Checks.range("the number of the response's settings", x.length, 2, 65_536);
    if (y.length != x.length) {
      throw new IllegalArgumentException(
          "the response has " + x.length + " settings, but " + y.length + " values of light");
    }
    for (int i = 0; i < x.length; i++) {
      Checks.real("a setting of the response, as a share of the maximum,", x[i], 0, 1);
      Checks.real("a light of the response", y[i], 0, 1e9);
      if (i > 0 && (x[i] <= x[i - 1] || y[i] <= y[i - 1])) {
        throw new IllegalArgumentException(
            "the response must rise in setting and light, but point " + (i + 1) + " does not");
      }
    }
    return new BrightnessResponse(x, y);
  }

  /**
   * Returns the response {@code floor + (1 - floor) * setting ^ exponent}, for all settings.
   *
   * @param floor the share of the full light that is left at the setting 0, from 0 to 0.9
   * @param exponent 0.2 to 5; 1 is a straight line
   * @return the response
   * @throws IllegalArgumentException if a value is out of range
   */
  public static BrightnessResponse curve(double floor, double exponent) {
    Checks.real("the response's floor", floor, 0, 0.9);
    Checks.real("the response exponent", exponent, 0.2, 5);
    // A power function bends most near zero, so the points lie closest there.
    double[] x =
        IntStream.range(0, CURVE_POINTS)
            .mapToDouble(i -> Math.pow(i / (CURVE_POINTS - 1.0), 1.5))
            .toArray();
    return of(x, Arrays.stream(x).map(s -> floor + (1 - floor) * Math.pow(s, exponent)).toArray());
  }

  /** {@return the settings of the table, rising} */
  public List<Double> settings() {
    return Arrays.stream(settings).boxed().collect(Collectors.toList());
  }

  /** {@return the table's first setting} */
  public double lowestSetting() {
    return settings[0];
  }

  /** {@return the table's last setting} */
  public double highestSetting() {
    return settings[settings.length - 1];
  }

  /**
   * Returns the light at a setting. Outside the table, that is the light at its nearer end.
   *
   * @param setting a share of the panel's maximum setting
   * @return the light, in the table's unit
   */
  public double lightAt(double setting) {
    double clamped = Math.max(lowestSetting(), Math.min(highestSetting(), setting));
    int found = Arrays.binarySearch(settings, clamped);
    if (found >= 0) {
      return light[found];
    }
    int left = -found - 2;
    double width = settings[left + 1] - settings[left];
    double t = (clamped - settings[left]) / width;
    // A cubic Hermite spline.
    return light[left]
        + (light[left + 1] - light[left]) * t * t * (3 - 2 * t)
        + width * t * (1 - t) * (slopes[left] * (1 - t) - slopes[left + 1] * t);
  }

  /**
   * Inverts {@link #lightAt}.
   *
   * @param light in the table's unit
   * @return the lowest setting in the table's range that gives at least this light, or the table's
   *     last setting if none does; as a share of the panel's maximum setting
   */
  public double settingFor(double light) {
    double low = lowestSetting();
    double high = highestSetting();
    for (int halvings = 0; halvings < 48; halvings++) {
      double middle = (low + high) / 2;
      if (lightAt(middle) >= light) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }

  /**
   * Returns the slope of the parabola through a point and its neighbours. By Fritsch and Carlson,
   * the spline cannot fall if no slope exceeds three times that of a chord beside it.
   */
  private double slopeAt(int point) {
    int last = settings.length - 1;
    if (last == 1) {
      return chord(0);
    }
    int middle = Math.max(1, Math.min(last - 1, point));
    double bend =
        (chord(middle) - chord(middle - 1)) / (settings[middle + 1] - settings[middle - 1]);
    double slope =
        chord(middle - 1) + bend * (2 * settings[point] - settings[middle - 1] - settings[middle]);
    double flatter = Math.min(chord(Math.max(0, point - 1)), chord(Math.min(last - 1, point)));
    return Math.max(0, Math.min(3 * flatter, slope));
  }

  private double chord(int left) {
    return (light[left + 1] - light[left]) / (settings[left + 1] - settings[left]);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof BrightnessResponse response
        && Arrays.equals(settings, response.settings)
        && Arrays.equals(light, response.light);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(settings) + Arrays.hashCode(light);
  }

  @Override
  public String toString() {
    return "BrightnessResponse[" + Arrays.toString(settings) + ", " + Arrays.toString(light) + "]";
  }
}

package org.greenmetadata.mpv;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.greenmetadata.display.BrightnessResponse;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.player.Screen;

/**
 * Estimates how a panel's light follows its brightness setting, from what the kernel's driver shows
 * in sysfs. The estimate is used until the user has measured the panel.
 */
final class DriverResponse {
  /** amdgpu's PWM duty cycle at setting 0, unless the firmware names another. */
  private static final double AMDGPU_FLOOR = 12 / 255.0;

  /**
   * A usual duty cycle at setting 0 for i915, which reads it from the firmware's video BIOS table.
   */
  private static final double USUAL_FLOOR = 6 / 255.0;

  /** The exponent of a scale whose steps look even. */
  static final double PERCEPTUAL_EXPONENT = 2.2;

  private DriverResponse() {}

  /** Describes a backlight to the controller. A response in the profile overrides the estimate. */
  static Screen.Builder screen(Backlight backlight, DisplayProfile profile) {
    List<BrightnessResponse> possible = of(backlight);
    return Screen.builder(backlight.maximum())
        .profile(profile)
        .lowestSetting(backlight.lowestSetting())
        .assumedResponse(
            possible.get(0), possible.stream().skip(1).toArray(BrightnessResponse[]::new));
  }

  /** Returns the likeliest response, and then the extremes that the panel may have instead. */
  static List<BrightnessResponse> of(Backlight backlight) {
    String scale = Sysfs.text(backlight.folder(), "scale");
    if (backlight.name().startsWith("amdgpu")) {
      return ofAmdgpu(backlight, scale);
    }
    if (scale.equals("linear")) {
      return powerCurves(0, 1);
    }
    if (scale.equals("non-linear")) {
      return powerCurves(0, PERCEPTUAL_EXPONENT, 2, 2.6);
    }
    // A raw device sets a duty cycle. The firmware's levels may follow any curve.
    return Sysfs.text(backlight.folder(), "type").equals("raw")
        ? linearWithFloors(USUAL_FLOOR, 2 / 255.0, 10 / 255.0)
        : powerCurves(0, 1.5, 1, PERCEPTUAL_EXPONENT);
  }

  /**
   * Returns the possible responses of an amdgpu device. It always emits some light at setting 0,
   * even where it calls its scale linear. Newer kernels also apply the firmware's curve, and only
   * the newest report that in {@code scale}.
   */
  private static List<BrightnessResponse> ofAmdgpu(Backlight backlight, String scale) {
    OptionalDouble observedExponent = exponentOfActualBrightness(backlight);
    if (observedExponent.orElse(1) > 1.1) {
      double exponent = observedExponent.getAsDouble();
      return powerCurves(AMDGPU_FLOOR, exponent, 0.9 * exponent, 1.1 * exponent);
    }
    if (scale.equals("non-linear")) {
      return powerCurves(AMDGPU_FLOOR, 1.9, 1.6, PERCEPTUAL_EXPONENT);
    }
    // A maximum of 255 marks a kernel that is too old to apply the curve.
    return scale.equals("linear") || observedExponent.isPresent() || backlight.maximum() == 255
        ? linearWithFloors(AMDGPU_FLOOR, 9 / 255.0, 15 / 255.0)
        : powerCurves(AMDGPU_FLOOR, 1.5, 1, PERCEPTUAL_EXPONENT);
  }

  /**
   * Returns the exponent of amdgpu's curve, if it can be seen. {@code actual_brightness} is read
   * from the hardware after the curve, so together with {@code brightness} it gives one point of
   * the curve. A point near either end of the range is useless, because all curves meet there.
   */
  private static OptionalDouble exponentOfActualBrightness(Backlight backlight) {
    double requested = (double) backlight.read().orElse(0) / backlight.maximum();
    double actual =
        (double) Sysfs.number(backlight.folder(), "actual_brightness").orElse(0)
            / backlight.maximum();
    double exponent = Math.log(actual) / Math.log(requested);
    return requested >= 0.1 && requested <= 0.85 && exponent > 0.9 && exponent < 3
        ? OptionalDouble.of(exponent)
        : OptionalDouble.empty();
  }

  private static List<BrightnessResponse> linearWithFloors(double... floors) {
    return DoubleStream.of(floors).mapToObj(floor -> BrightnessResponse.curve(floor, 1)).toList();
  }

  private static List<BrightnessResponse> powerCurves(double floor, double... exponents) {
    return DoubleStream.of(exponents)
        .mapToObj(exponent -> BrightnessResponse.curve(floor, exponent))
        .toList();
  }
}

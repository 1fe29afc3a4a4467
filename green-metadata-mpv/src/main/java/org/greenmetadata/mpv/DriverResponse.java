package org.greenmetadata.mpv;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.greenmetadata.display.BrightnessResponse;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.player.Screen;

/** What a backlight's driver lets us know of how the light follows the setting. */
final class DriverResponse {
  /** amdgpu's duty cycle at setting 0, unless the firmware names another. */
  private static final double AMDGPU_FLOOR = 12 / 255.0;

  /** i915 takes its floor from the firmware's video BIOS table, where this is a usual value. */
  private static final double USUAL_FLOOR = 6 / 255.0;

  /** The exponent of a scale whose steps look even. */
  static final double PERCEPTUAL_EXPONENT = 2.2;

  private DriverResponse() {}

  /** Describes a backlight. What the profile says of the response outranks the driver. */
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
      return exponents(0, 1);
    }
    if (scale.equals("non-linear")) {
      return exponents(0, PERCEPTUAL_EXPONENT, 2, 2.6);
    }
    // A raw device sets a duty cycle. The firmware's levels may follow any curve.
    return Sysfs.text(backlight.folder(), "type").equals("raw")
        ? floors(USUAL_FLOOR, 2 / 255.0, 10 / 255.0)
        : exponents(0, 1.5, 1, PERCEPTUAL_EXPONENT);
  }

  /**
   * amdgpu always has a floor, also where it calls its scale linear. Newer kernels put the
   * firmware's curve on top, and only still newer ones say so.
   */
  private static List<BrightnessResponse> ofAmdgpu(Backlight backlight, String scale) {
    OptionalDouble shown = exponentOfActualBrightness(backlight);
    if (shown.orElse(1) > 1.1) {
      double exponent = shown.getAsDouble();
      return exponents(AMDGPU_FLOOR, exponent, 0.9 * exponent, 1.1 * exponent);
    }
    if (scale.equals("non-linear")) {
      return exponents(AMDGPU_FLOOR, 1.9, 1.6, PERCEPTUAL_EXPONENT);
    }
    // The kernels that count to 255 are from before the curve.
    return scale.equals("linear") || shown.isPresent() || backlight.maximum() == 255
        ? floors(AMDGPU_FLOOR, 9 / 255.0, 15 / 255.0)
        : exponents(AMDGPU_FLOOR, 1.5, 1, PERCEPTUAL_EXPONENT);
  }

  /**
   * amdgpu's {@code actual_brightness} is read from the hardware and is not mapped back through the
   * curve, so it shows one point of it. Near the ends of the range, all curves meet.
   */
  private static OptionalDouble exponentOfActualBrightness(Backlight backlight) {
    double asked = (double) backlight.read().orElse(0) / backlight.maximum();
    double actual =
        (double) Sysfs.number(backlight.folder(), "actual_brightness").orElse(0)
            / backlight.maximum();
    double exponent = Math.log(actual) / Math.log(asked);
    return asked >= 0.1 && asked <= 0.85 && exponent > 0.9 && exponent < 3
        ? OptionalDouble.of(exponent)
        : OptionalDouble.empty();
  }

  private static List<BrightnessResponse> floors(double... floors) {
    return DoubleStream.of(floors).mapToObj(floor -> BrightnessResponse.curve(floor, 1)).toList();
  }

  private static List<BrightnessResponse> exponents(double floor, double... exponents) {
    return DoubleStream.of(exponents)
        .mapToObj(exponent -> BrightnessResponse.curve(floor, exponent))
        .toList();
  }
}

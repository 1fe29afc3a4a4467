package org.greenmetadata.media3;

import android.content.Context;
import android.content.res.Resources;
import android.os.Build;
import android.provider.Settings;
import java.time.Duration;
import org.greenmetadata.display.BrightnessResponse;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.player.Screen;

/**
 * Converts between Android's three ways to count brightness, and describes how fast this version of
 * Android moves the backlight. The user's <em>setting</em> is an integer, usually up to 255. A
 * window's <em>override</em> is a float from 0 to 1. A <em>step</em> is the controller's unit: one
 * of the levels that reach the panel without rounding.
 */
final class BrightnessScale {
  /** From Android 11 on, the settings 1 to 255 stand for a brightness of 0 to 1. */
  private static final int FIRST_API_WITH_FLOATS = 30;

  /** From Android 13 on, the ramp runs on a perceptual scale. */
  private static final int FIRST_API_WITH_HLG_RAMP = 33;

  private static final int USUAL_MAXIMUM = 255;
  private static final int USUAL_MINIMUM = 10;
  private static final int USUAL_RAMP_STEPS_PER_SECOND = 180;

  /** A new gain and a new brightness each take about two refreshes to reach the viewer. */
  private static final Duration DELAY = Duration.ofMillis(33);

  /**
   * The shortest time for one step. The gain's and the brightness's delays may differ by about a
   * refresh, and the next step must not begin before both have arrived.
   */
  private static final double SHORTEST_STEP_SECONDS = 0.025;

  /** Android's ramp moves only when the screen refreshes, which takes half a refresh on average. */
  private static final double FRAME_WAIT_SECONDS = 0.008;

  private final boolean usesFloats = Build.VERSION.SDK_INT >= FIRST_API_WITH_FLOATS;

  /** Some makers count the setting up to 2047 or 4095. */
  private final int settingMaximum =
      systemInteger("config_screenBrightnessSettingMaximum", USUAL_MAXIMUM);

  private final DisplayProfile profile;
  private final int steps;

  BrightnessScale(DisplayProfile profile) {
    this.profile = profile;
    // Many panels have only 8-bit brightness, so finer steps are used only if the profile states
    // them.
    steps =
        usesFloats
            ? Math.max(settingMaximum - 1, profile.steps() > settingMaximum ? profile.steps() : 0)
            : settingMaximum;
  }

  /** Returns the step for the user's setting, or 0 if that is out of range. */
  int stepOfSetting(int setting) {
    if (setting < 1 || setting > settingMaximum) {
      return 0;
    }
    return usesFloats ? stepOfOverride((setting - 1f) / (settingMaximum - 1)) : setting;
  }

  /** Returns the step that a window's {@code screenBrightness} leads to. */
  int stepOfOverride(float override) {
    return Math.min(steps, usesFloats ? Math.round(override * steps) : (int) (override * steps));
  }

  float overrideOf(int step) {
    // Before Android 11 the override is truncated to a step, so the float must not round to just
    // under it.
    return Math.min(1, (step + (usesFloats ? 0 : 0.01f)) / steps);
  }

  /** Describes this device's backlight and its ramp to the controller. */
  Screen screen(Context context) {
    float animatorScale =
        Settings.Global.getFloat(
            context.getContentResolver(), Settings.Global.ANIMATOR_DURATION_SCALE, 1);
    double secondsPerRange =
        (double) animatorScale
            * settingMaximum
            / Math.max(
                1, systemInteger("config_brightness_ramp_rate_fast", USUAL_RAMP_STEPS_PER_SECOND));
    // Android raises an override that is under its minimum.
    int lowest =
        stepOfSetting(systemInteger("config_screenBrightnessSettingMinimum", USUAL_MINIMUM));
    return Screen.builder(steps)
        .profile(profile)
        .lowestSetting(Math.max(1, lowest))
        // From Android 11 on, an override of 0 gives either no light or the light of the setting 1,
        // depending on the device.
        .assumedResponse(
            BrightnessResponse.curve(usesFloats ? 0.5 / USUAL_MAXIMUM : 0, 1),
            BrightnessResponse.curve(0, 1),
            BrightnessResponse.curve(usesFloats ? 1.0 / USUAL_MAXIMUM : 0, 1))
        .locksSlider(true)
        .delays(DELAY, DELAY)
        .ramp(
            (from, to) ->
                Math.max(
                    SHORTEST_STEP_SECONDS,
                    FRAME_WAIT_SECONDS
                        + secondsPerRange * Math.abs(toRampScale(to) - toRampScale(from))))
        .build();
  }

  /**
   * Maps a brightness to the scale on which Android's ramp moves at a steady rate. From Android 13
   * on, that is the hybrid log-gamma curve of ITU-R BT.2100.
   */
  private static double toRampScale(double brightness) {
    if (Build.VERSION.SDK_INT < FIRST_API_WITH_HLG_RAMP) {
      return brightness;
    }
    return brightness <= 1 / 12.0
        ? Math.sqrt(3 * brightness)
        : 0.17883277 * Math.log(12 * brightness - 0.28466892) + 0.55991073;
  }

  private static int systemInteger(String name, int otherwise) {
    int id = Resources.getSystem().getIdentifier(name, "integer", "android");
    return id == 0 ? otherwise : Resources.getSystem().getInteger(id);
  }
}

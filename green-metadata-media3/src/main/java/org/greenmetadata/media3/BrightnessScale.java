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
 * How this version of Android counts brightness, and how fast it moves the backlight. A step is a
 * value that reaches the panel unrounded.
 */
final class BrightnessScale {
  /** From Android 11 on, the settings 1 to 255 stand for a brightness of 0 to 1. */
  private static final int FIRST_WITH_FLOATS = 30;

  /** From Android 13 on, the ramp runs on a perceptual scale. */
  private static final int FIRST_WITH_HLG_RAMP = 33;

  private static final int USUAL_MAXIMUM = 255;
  private static final int USUAL_MINIMUM = 10;
  private static final int USUAL_RAMP_STEPS_PER_SECOND = 180;

  /** A new gain and a new brightness each take about two refreshes to reach the viewer. */
  private static final Duration DELAY = Duration.ofMillis(33);

  /** Those two delays differ by a refresh or so, during which no second step may begin. */
  private static final double SHORTEST_STEP_SECONDS = 0.025;

  /** The ramp moves only with the screen's refreshes, and waits half of one on average. */
  private static final double FRAME_WAIT_SECONDS = 0.008;

  private final boolean floats = Build.VERSION.SDK_INT >= FIRST_WITH_FLOATS;

  /** Some makers count the setting up to 2047 or 4095. */
  private final int settingMaximum =
      systemInteger("config_screenBrightnessSettingMaximum", USUAL_MAXIMUM);

  private final DisplayProfile profile;
  private final int steps;

  BrightnessScale(DisplayProfile profile) {
    this.profile = profile;
    // Many panels are still set through 8 bits, so only a profile can vouch for finer steps.
    steps =
        floats
            ? Math.max(settingMaximum - 1, profile.steps() > settingMaximum ? profile.steps() : 0)
            : settingMaximum;
  }

  /** Returns the step for the user's setting, or 0 if that is out of range. */
  int stepOfSetting(int setting) {
    if (setting < 1 || setting > settingMaximum) {
      return 0;
    }
    return floats ? stepOfOverride((setting - 1f) / (settingMaximum - 1)) : setting;
  }

  /** Returns the step that a window's {@code screenBrightness} leads to. */
  int stepOfOverride(float override) {
    return Math.min(steps, floats ? Math.round(override * steps) : (int) (override * steps));
  }

  float overrideOf(int step) {
    // Older versions truncate, so a float's rounding must not fall under the step.
    return Math.min(1, (step + (floats ? 0 : 0.01f)) / steps);
  }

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
        // With floats, a brightness of 0 is either no light or that of the setting 1.
        .assumedResponse(
            BrightnessResponse.curve(floats ? 0.5 / USUAL_MAXIMUM : 0, 1),
            BrightnessResponse.curve(0, 1),
            BrightnessResponse.curve(floats ? 1.0 / USUAL_MAXIMUM : 0, 1))
        .locksSlider(true)
        .delays(DELAY, DELAY)
        .ramp(
            (from, to) ->
                Math.max(
                    SHORTEST_STEP_SECONDS,
                    FRAME_WAIT_SECONDS
                        + secondsPerRange * Math.abs(onRampScale(to) - onRampScale(from))))
        .build();
  }

  /** The perceptual scale is the hybrid log-gamma curve of ITU-R BT.2100. */
  private static double onRampScale(double brightness) {
    if (Build.VERSION.SDK_INT < FIRST_WITH_HLG_RAMP) {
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

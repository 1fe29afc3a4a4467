package org.greenmetadata.demo;

import org.greenmetadata.calibration.BrightnessMatching;

/**
 * Moves between the two states of a matching by eye. Android lets a backlight move only slowly, so
 * the states cannot simply alternate. The grey glides with the backlight instead, and the patch of
 * a matched pair stays still.
 *
 * @param dimmedSetting the lower setting, as a share of the maximum
 */
record Glide(double dimmedSetting) {
  /** Keeps the glide under Android's usual ramp rate, on its linear and its perceptual scale. */
  private static final double SECONDS_PER_ROOT = 2.9;

  private static final double HOLD_SECONDS = BrightnessMatching.PHASE.toMillis() / 1000.0;

  /** Returns how long it takes to hold the maximum, go down, hold there, and come back. */
  double cycleSeconds() {
    return 2 * (HOLD_SECONDS + glideSeconds());
  }

  /** Returns the setting, as a share of the maximum, at a time since the first cycle began. */
  double settingAt(double seconds) {
    double half = cycleSeconds() / 2;
    double moved = Math.max(0, seconds % half - HOLD_SECONDS);
    double down = seconds % cycleSeconds() < half ? moved : glideSeconds() - moved;
    return Math.pow(1 - down / SECONDS_PER_ROOT, 2);
  }

  /** Returns the grey for a setting on the way, as if the light were a power of the setting. */
  int greyAt(double setting, int fullGrey, int dimmedGrey) {
    double progress = Math.log(setting) / Math.log(dimmedSetting);
    return (int) Math.round(fullGrey * Math.pow((double) dimmedGrey / fullGrey, progress));
  }

  private double glideSeconds() {
    return SECONDS_PER_ROOT * (1 - Math.sqrt(dimmedSetting));
  }
}

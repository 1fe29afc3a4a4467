package org.greenmetadata.demo;

import org.greenmetadata.calibration.BrightnessMatching;

/**
 * Animates the screen for calibration by eye. The user compares a dark grey at full backlight with
 * a lighter grey at a dimmed backlight, and adjusts the second until both look the same. Android
 * lets a backlight move only slowly, so the two cannot simply alternate. Backlight and grey sweep
 * between them together instead, and the patch looks steady once they match.
 *
 * @param dimmedSetting the lower brightness setting, as a share of the maximum
 */
record BrightnessSweep(double dimmedSetting) {
  /**
   * The square root of the setting moves at a steady pace, and would take this long from 1 to 0.
   * That is slower than Android's usual brightness ramp, on both its linear and its perceptual
   * scale.
   */
  private static final double FULL_SWEEP_SECONDS = 2.9;

  private static final double HOLD_SECONDS = BrightnessMatching.PHASE.toMillis() / 1000.0;

  /** Returns how long it takes to hold the maximum, go down, hold there, and come back. */
  double cycleSeconds() {
    return 2 * (HOLD_SECONDS + sweepSeconds());
  }

  /** Returns the setting, as a share of the maximum, at a time since the first cycle began. */
  double settingAt(double seconds) {
    double half = cycleSeconds() / 2;
    double moved = Math.max(0, seconds % half - HOLD_SECONDS);
    double down = seconds % cycleSeconds() < half ? moved : sweepSeconds() - moved;
    return Math.pow(1 - down / FULL_SWEEP_SECONDS, 2);
  }

  /** Returns the grey for a setting on the way, as if the light were a power of the setting. */
  int greyAt(double setting, int fullGrey, int dimmedGrey) {
    double progress = Math.log(setting) / Math.log(dimmedSetting);
    return (int) Math.round(fullGrey * Math.pow((double) dimmedGrey / fullGrey, progress));
  }

  private double sweepSeconds() {
    return FULL_SWEEP_SECONDS * (1 - Math.sqrt(dimmedSetting));
  }
}

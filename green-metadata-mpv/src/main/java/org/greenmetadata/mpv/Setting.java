package org.greenmetadata.mpv;

import org.greenmetadata.display.DisplayProfile;

/**
 * A contrast for mpv, and the brightness that undoes it.
 *
 * @param brightness in the panel's units
 */
record Setting(double contrast, int brightness) {
  /** mpv's contrast is a gain of 1 + c / 100, up to this. */
  private static final double MAX_CONTRAST = 100;

  /** The gain is then 2, which is a clip level of 128. */
  static final int LOWEST_CLIP_LEVEL = 128;

  /**
   * At this variation a clip level moves by one, and whole per cents of gain keep the usual bound.
   */
  static final int VARIATION_FOR_WHOLE_NUMBERS = 16;

  /** How far the light may be off where both numbers are rounded. */
  private static final double TOLERANCE = 0.01;

  /**
   * Returns the dimmest setting that shows values up to a clip level, on top of the user's own
   * contrast.
   */
  static Setting of(
      int clipLevel, double ownContrast, int full, DisplayProfile display, boolean fractions) {
    double own = 1 + ownContrast / 100;
    // The user's own gain has used up some of the room below white.
    double highest = Math.min(MAX_CONTRAST, 100 * (Math.min(1, own) * 255 / clipLevel - 1));
    double exponent = display.gamma() / display.responseExponent();
    if (own <= 0 || highest <= ownContrast || full <= 1) {
      return new Setting(ownContrast, full);
    }
    if (fractions) {
      int brightness = (int) Math.ceil(full * Math.pow(own / (1 + highest / 100), exponent) - 1e-9);
      return new Setting(
          100 * (own * Math.pow((double) full / brightness, 1 / exponent) - 1), brightness);
    }
    for (int contrast = (int) Math.floor(highest + 1e-9); contrast > ownContrast; contrast--) {
      double exact = full * Math.pow(own / (1 + contrast / 100.0), exponent);
      // A coarse panel may match only some gains. More light comes first.
      for (double brightness : new double[] {Math.ceil(exact), Math.floor(exact)}) {
        if (Math.abs(Math.pow(brightness / exact, display.responseExponent()) - 1) <= TOLERANCE) {
          return new Setting(contrast, (int) brightness);
        }
      }
    }
    return new Setting(ownContrast, full);
  }
}

package org.greenmetadata.toolkit.internal.simulation;

import org.greenmetadata.picture.Picture;
import org.greenmetadata.player.Adjustment;

/**
 * An OLED's power for one picture (Anand et al., 5.1): the sum of each subpixel's, in proportion to
 * the panel's brightness, where green draws 1.5 times and blue 2.1 times as much as red. The paper
 * gives no curve over pixel values; here power follows the light emitted.
 */
final class OledPower {
  private static final double[] BLUE_GREEN_RED = {2.1, 1.5, 1};

  private final double[] weightedCounts = new double[256];

  OledPower(Picture picture) {
    int[] row = new int[picture.width()];
    for (int y = 0; y < picture.height(); y += 2) {
      picture.readRgb(y, row);
      for (int rgb : row) {
        for (int channel = 0; channel < 3; channel++) {
          weightedCounts[(rgb >> (8 * channel)) & 0xFF] += BLUE_GREEN_RED[channel];
        }
      }
    }
  }

  /** Returns the power above that of a black screen, in units that are only good for ratios. */
  double powerWith(Adjustment adjustment, double gamma) {
    double power = 0;
    for (int value = 0; value < 256; value++) {
      double pixel =
          Math.max(0, Math.min(1, adjustment.gain() * value / 255 + adjustment.offset()));
      power += weightedCounts[value] * Math.pow(pixel, gamma);
    }
    return adjustment.backlight() * power;
  }
}

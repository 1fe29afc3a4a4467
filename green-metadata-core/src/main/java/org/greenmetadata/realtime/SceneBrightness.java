package org.greenmetadata.realtime;

import java.util.Arrays;
import org.greenmetadata.picture.Picture;

/**
 * Estimates a game frame's perceived brightness from about 2,000 of its pixels (Anand et al.,
 * <i>Adaptive Display Power Management for Mobile Games</i>, section 3.4).
 */
final class SceneBrightness {
  private static final int COLUMNS = 56;
  private static final int ROWS = 36;

  /**
   * The brightness at which each of the levels 1 to 13 begins. The paper gives no values; these are
   * closer together in the dark, where most game scenes are.
   */
  private static final int[] LEVEL_STARTS = {4, 9, 17, 28, 41, 56, 73, 91, 111, 131, 153, 176, 200};

  private SceneBrightness() {}

  /** Returns the brightness, 0 to 255. The centre weighs three times as much as a corner. */
  static double of(Picture picture) {
    int[] row = new int[picture.width()];
    double sum = 0;
    double weights = 0;
    for (int j = 0; j < ROWS; j++) {
      double y = (j + 0.5) / ROWS;
      picture.readRgb((int) (y * picture.height()), row);
      for (int i = 0; i < COLUMNS; i++) {
        double x = (i + 0.5) / COLUMNS;
        int rgb = row[(int) (x * row.length)];
        int r = rgb >> 16;
        int g = (rgb >> 8) & 0xFF;
        int b = rgb & 0xFF;
        double weight = 3 - 4 * ((x - 0.5) * (x - 0.5) + (y - 0.5) * (y - 0.5));
        sum += weight * Math.sqrt(0.241 * r * r + 0.691 * g * g + 0.068 * b * b);
        weights += weight;
      }
    }
    return sum / weights;
  }

  static int level(double brightness) {
    return (int)
        Arrays.stream(LEVEL_STARTS).filter(start -> Math.round(brightness) >= start).count();
  }
}

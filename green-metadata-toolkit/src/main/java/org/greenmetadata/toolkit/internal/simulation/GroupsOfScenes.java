package org.greenmetadata.toolkit.internal.simulation;

import java.util.Arrays;

/**
 * The "groups of scenes" (GOS) heuristic that Lin et al. compare with. Successive frames form a
 * group while their mean lumas vary little, and the group gets the highest backlight that any of
 * them needs.
 */
final class GroupsOfScenes {
  private static final double MAX_VARIANCE = 40;

  private GroupsOfScenes() {}

  /**
   * Returns each frame's backlight.
   *
   * @param floors each frame's lowest allowed backlight, 0 to 1
   * @param meanLumas each frame's mean luma, 0 to 255
   */
  static double[] schedule(double[] floors, double[] meanLumas, int minGroupFrames) {
    double[] backlights = new double[floors.length];
    for (int start = 0, end; start < floors.length; start = end) {
      double sum = 0;
      double squares = 0;
      double highest = 0;
      for (end = start; end < floors.length; end++) {
        sum += meanLumas[end];
        squares += meanLumas[end] * meanLumas[end];
        int count = end - start + 1;
        if (count > minGroupFrames && squares / count - Math.pow(sum / count, 2) > MAX_VARIANCE) {
          break;
        }
        highest = Math.max(highest, floors[end]);
      }
      Arrays.fill(backlights, start, end, highest);
    }
    return backlights;
  }
}

package org.greenmetadata.generate;

import java.util.Arrays;
import org.greenmetadata.picture.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive frames of one shot that are dimmed alike. For each quality level, the group's floor
 * (lowest allowed clip level) is the highest of its frames' floors. A group ends when sharing that
 * floor would waste too much backlight on its darker frames.
 */
final class FrameGroup {
  /** The mean share of the full backlight that a group may waste, over its frames and levels. */
  private static final double MEAN_WASTE = 0.0125;

  /** The mean share of the full backlight that a group may waste at any one level. */
  private static final double LEVEL_WASTE = 0.02;

  /** The share of the full backlight that each clip level needs. */
  private static final double[] LIGHT = new double[256];

  static {
    Arrays.setAll(LIGHT, clipLevel -> Math.pow(clipLevel / 255.0, 2.2));
  }

  final Shot shot;
  private final int[] floors;

  /** For each level, the sum of the backlight that each frame would need alone. */
  private final double[] lightNeeded;

  private int frames;

  private FrameGroup(Shot shot, int levels) {
    this.shot = shot;
    this.floors = new int[levels];
    this.lightNeeded = new double[levels];
  }

  /**
   * Adds a frame to the open group if it fits there, or else to a new one. Returns the frame's
   * group.
   */
  static FrameGroup extend(
      @Nullable FrameGroup open,
      long time,
      long timescale,
      Histogram histogram,
      int[] frameFloors) {
    FrameGroup group;
    if (open == null || !open.shot.tryAdd(time, histogram)) {
      group = new FrameGroup(new Shot(time, timescale, histogram), frameFloors.length);
    } else {
      group = open.wastesLight(frameFloors) ? new FrameGroup(open.shot, frameFloors.length) : open;
    }
    for (int level = 0; level < frameFloors.length; level++) {
      group.floors[level] = Math.max(group.floors[level], frameFloors[level]);
      group.lightNeeded[level] += LIGHT[frameFloors[level]];
    }
    group.frames++;
    return group;
  }

  int floor(int level) {
    return floors[level];
  }

  private boolean wastesLight(int[] frameFloors) {
    double sum = 0;
    for (int level = 0; level < floors.length; level++) {
      double needed = (lightNeeded[level] + LIGHT[frameFloors[level]]) / (frames + 1);
      double waste = LIGHT[Math.max(floors[level], frameFloors[level])] - needed;
      if (waste > LEVEL_WASTE) {
        return true;
      }
      sum += waste;
    }
    return sum > MEAN_WASTE * floors.length;
  }
}

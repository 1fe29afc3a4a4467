package org.greenmetadata.generate;

import java.util.Arrays;
import org.greenmetadata.picture.Histogram;
import org.jspecify.annotations.Nullable;

/** Neighbouring frames of a shot that share their highest floors. */
final class FrameGroup {
  /** The mean share of the full backlight that a group may waste, over its frames and levels. */
  private static final double MEAN_WASTE = 0.0125;

  /** The same for any one level. */
  private static final double LEVEL_WASTE = 0.02;

  private static final double[] LIGHT = new double[256];

  static {
    Arrays.setAll(LIGHT, clipLevel -> Math.pow(clipLevel / 255.0, 2.2));
  }

  final Shot shot;
  private final int[] floors;
  private final double[] lightNeeded;
  private int frames;

  private FrameGroup(Shot shot, int levels) {
    this.shot = shot;
    this.floors = new int[levels];
    this.lightNeeded = new double[levels];
  }

  /** Adds a frame to the open group or to a new one, and returns that. */
  static FrameGroup extend(
      @Nullable FrameGroup open, long time, long timescale, Histogram histogram, int[] needs) {
    FrameGroup group;
    if (open == null || !open.shot.tryAdd(time, histogram)) {
      group = new FrameGroup(new Shot(time, timescale, histogram), needs.length);
    } else {
      group = open.wastesLight(needs) ? new FrameGroup(open.shot, needs.length) : open;
    }
    for (int level = 0; level < needs.length; level++) {
      group.floors[level] = Math.max(group.floors[level], needs[level]);
      group.lightNeeded[level] += LIGHT[needs[level]];
    }
    group.frames++;
    return group;
  }

  int floor(int level) {
    return floors[level];
  }

  private boolean wastesLight(int[] needs) {
    double sum = 0;
    for (int level = 0; level < floors.length; level++) {
      double needed = (lightNeeded[level] + LIGHT[needs[level]]) / (frames + 1);
      double waste = LIGHT[Math.max(floors[level], needs[level])] - needed;
      if (waste > LEVEL_WASTE) {
        return true;
      }
      sum += waste;
    }
    return sum > MEAN_WASTE * floors.length;
  }
}

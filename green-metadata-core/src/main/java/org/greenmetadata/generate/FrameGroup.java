package org.greenmetadata.generate;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.greenmetadata.picture.Histogram;

/** Neighbouring frames that share their highest floors and a contrast window. */
final class FrameGroup {
  static final int MAX_SECONDS = 4;

  /** The mean share of the full backlight that a group may waste, over its frames and levels. */
  private static final double MEAN_WASTE = 0.0125;

  /** The same for any one level. */
  private static final double LEVEL_WASTE = 0.02;

  /** How far the values move on average, in 8-bit steps, between two frames at a cut. */
  private static final double CUT_DISTANCE = 12;

  private static final double[] LIGHT = new double[256];

  static {
    Arrays.setAll(LIGHT, clipLevel -> Math.pow(clipLevel / 255.0, 2.2));
  }

  private final long deadline;
  private final int[] floors;
  private final double[] lightNeeded;
  private final long[] pooled = new long[256];
  private final Map<Integer, ContrastSearch.Window> windows = new HashMap<>();
  private Histogram last;
  private int frames;

  FrameGroup(long time, long timescale, Histogram histogram, int[] needs) {
    deadline = time + MAX_SECONDS * timescale;
    floors = new int[needs.length];
    lightNeeded = new double[needs.length];
    last = histogram;
    add(histogram, needs);
  }

  /** Takes the frame unless it belongs to a new group. */
  boolean tryAdd(long time, Histogram histogram, int[] needs) {
    if (time >= deadline || wastesLight(needs) || isCut(histogram)) {
      return false;
    }
    add(histogram, needs);
    return true;
  }

  int floor(int level) {
    return floors[level];
  }

  ContrastSearch.Window window(int clipLevel) {
    return windows.computeIfAbsent(clipLevel, width -> ContrastSearch.find(pooled, width));
  }

  private void add(Histogram histogram, int[] needs) {
    for (int level = 0; level < floors.length; level++) {
      floors[level] = Math.max(floors[level], needs[level]);
      lightNeeded[level] += LIGHT[needs[level]];
    }
    for (int value = 0; value < 256; value++) {
      pooled[value] += histogram.count(value);
    }
    windows.clear();
    last = histogram;
    frames++;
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

  private boolean isCut(Histogram next) {
    double lastShare = 1.0 / last.total();
    double nextShare = 1.0 / next.total();
    double cumulative = 0;
    double distance = 0;
    for (int value = 0; value < 256; value++) {
      cumulative += next.count(value) * nextShare - last.count(value) * lastShare;
      distance += Math.abs(cumulative);
    }
    return distance > CUT_DISTANCE;
  }
}

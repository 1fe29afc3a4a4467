package org.greenmetadata.schedule;

import java.util.Arrays;

/**
 * The dynamic program behind {@link Scheduler}. It gives each frame a backlight level (an index
 * into the display's rising backlights) so that the total energy is least. No frame goes under its
 * floor, a change stays within the allowed step, and a new level holds for {@code hold} frames.
 *
 * <p>{@code best[k]} is the least energy up to the current frame, with that frame at level k and
 * free to change. Such a path either stayed at k, or has just completed a hold that began from the
 * cheapest level within a step of k. Those levels are a window that slides with k, so a monotonic
 * queue finds each minimum.
 */
final class LeastEnergySolver {
  private static final double NONE = Double.POSITIVE_INFINITY;

  private final int[] floors;
  private final double[] costs;
  private final int[] firstBefore;
  private final int[] lastBefore;
  private final int hold;
  private final int levels;

  /** For the last {@code hold} frames and each level: the least energy before changing to it. */
  private final double[][] entry;

  /** For each frame and level: the low byte of the best level to change from after this frame. */
  private final byte[][] cameFromLow;

  /** The high bytes for {@link #cameFromLow}, kept only if there are over 256 levels. */
  private final byte[][] cameFromHigh;

  /** A bit for each frame and level: whether the best path there has just completed a hold. */
  private final long[][] entered;

  private final int[] window;

  /**
   * Sets up the problem.
   *
   * @param floors for each frame, the lowest level that it may have
   * @param costs for each level, the energy of one frame
   * @param firstBefore for each level, the lowest level from which one step reaches it
   * @param lastBefore for each level, the highest level from which one step reaches it
   */
  LeastEnergySolver(int[] floors, double[] costs, int[] firstBefore, int[] lastBefore, int hold) {
    this.floors = floors;
    this.costs = costs;
    this.firstBefore = firstBefore;
    this.lastBefore = lastBefore;
    this.hold = Math.min(hold, floors.length);
    this.levels = costs.length;
    this.entry = new double[this.hold][levels];
    this.cameFromLow = new byte[floors.length][levels];
    this.cameFromHigh = new byte[levels > 256 ? floors.length : 0][levels];
    this.entered = new long[floors.length][(levels + 63) / 64];
    this.window = new int[levels];
  }

  /** Returns each frame's level. */
  int[] solve() {
    double[] best = new double[levels];
    // For each level, the last frame that it is too low for.
    int[] lastTooLow = new int[levels];
    Arrays.fill(lastTooLow, -1);
    for (int frame = 0; frame < floors.length; frame++) {
      Arrays.fill(best, 0, floors[frame], NONE);
      Arrays.fill(lastTooLow, 0, floors[frame], frame);
      double[] holdAgo = entry[frame % hold];
      for (int level = floors[frame]; level < levels; level++) {
        best[level] += costs[level];
        double afterHold =
            frame >= hold && lastTooLow[level] <= frame - hold
                ? holdAgo[level] + hold * costs[level]
                : NONE;
        if (afterHold < best[level]) {
          best[level] = afterHold;
          entered[frame][level >> 6] |= 1L << level;
        }
      }
      slideMinimum(best, frame);
    }
    return trace(best, lastTooLow);
  }

  /** For each level, records the cheapest level from which to change to it after this frame. */
  private void slideMinimum(double[] best, int frame) {
    double[] into = entry[frame % hold];
    int head = 0;
    int tail = 0;
    for (int level = 0, next = 0; level < levels; level++) {
      for (; next <= lastBefore[level]; next++) {
        while (tail > head && best[window[tail - 1]] >= best[next]) {
          tail--;
        }
        window[tail++] = next;
      }
      while (window[head] < firstBefore[level]) {
        head++;
      }
      into[level] = best[window[head]];
      cameFromLow[frame][level] = (byte) window[head];
      if (levels > 256) {
        cameFromHigh[frame][level] = (byte) (window[head] >> 8);
      }
    }
  }

  /** Picks the cheapest ending, and follows the recorded choices back to the first frame. */
  private int[] trace(double[] best, int[] lastTooLow) {
    int last = floors.length - 1;
    double least = NONE;
    int level = 0;
    int frame = last;
    // The last run may be shorter than the hold: try each frame that it could follow.
    for (int before = last; before > last - hold; before--) {
      for (int k = 0; k < levels; k++) {
        double energy =
            before == last ? best[k] : entry[before % hold][k] + (last - before) * costs[k];
        if (energy < least && lastTooLow[k] <= before) {
          least = energy;
          level = k;
          frame = before;
        }
      }
    }
    int[] chosen = new int[floors.length];
    Arrays.fill(chosen, frame + 1, last + 1, level);
    level = frame == last ? level : cameFrom(frame, level);
    while (frame >= 0) {
      boolean justEntered = (entered[frame][level >> 6] & (1L << level)) != 0;
      int before = frame - (justEntered ? hold : 1);
      Arrays.fill(chosen, before + 1, frame + 1, level);
      level = justEntered ? cameFrom(before, level) : level;
      frame = before;
    }
    return chosen;
  }

  private int cameFrom(int frame, int level) {
    return (cameFromLow[frame][level] & 0xFF)
        | (levels > 256 ? cameFromHigh[frame][level] << 8 : 0);
  }
}

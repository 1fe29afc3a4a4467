package org.greenmetadata.internal;

import java.util.Arrays;

/**
 * Lookup tables for the flicker limit: how far an 8-bit clip level or contrast window bound may
 * move in one step. A value may change by {@code value * variation / 2048}, rounded down.
 */
public final class StepLimit {
  private final int[] up = new int[256];
  private final int[] down = new int[256];
  private final int[] lowestBefore = new int[256];
  private final int[] highestBefore = new int[256];
  private final int lowestMovable;

  private StepLimit(int variation, int leastStep) {
    int movable = 255;
    Arrays.fill(lowestBefore, 255);
    for (int value = 255; value >= 0; value--) {
      int step = Math.max(leastStep, value * variation / 2048);
      up[value] = Math.min(255, value + step);
      down[value] = Math.max(0, value - step);
      movable = step > 0 ? value : movable;
      for (int next = down[value]; next <= up[value]; next++) {
        lowestBefore[next] = value;
        highestBefore[next] = Math.max(highestBefore[next], value);
      }
    }
    lowestMovable = movable;
  }

  public static StepLimit forClipLevel(int variation) {
    return new StepLimit(variation, 0);
  }

  /**
   * Returns the limit for a contrast window's bound. A bound may always move by one, or it could
   * never leave zero.
   */
  public static StepLimit forWindowBound(int variation) {
    return new StepLimit(variation, 1);
  }

  /**
   * Returns the lowest value whose step is at least 1, or 255 if there is none. A lower value could
   * never rise again.
   */
  public int lowestMovable() {
    return lowestMovable;
  }

  /** Returns the value nearest to {@code goal} that one step from {@code value} reaches. */
  public int toward(int value, int goal) {
    return Math.max(down[value], Math.min(up[value], goal));
  }

  /** Returns the lowest value from which one step reaches {@code value}. */
  public int lowestBefore(int value) {
    return lowestBefore[value];
  }

  /** Returns the highest value from which one step reaches {@code value}. */
  public int highestBefore(int value) {
    return highestBefore[value];
  }

  /** Returns the number of steps in the longest ramp, up or down. */
  public int longestRamp() {
    int rising = 0;
    for (int value = lowestMovable; value < 255; value = up[value]) {
      rising++;
    }
    int falling = 0;
    for (int value = 255; value > lowestMovable; value = down[value]) {
      falling++;
    }
    return Math.max(rising, falling);
  }
}

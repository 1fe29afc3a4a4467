package org.greenmetadata.generate;

import java.util.List;
import org.greenmetadata.DisplayLimits;
import org.greenmetadata.internal.StepLimit;
import org.greenmetadata.internal.Ticks;
import org.jspecify.annotations.Nullable;

/**
 * Smooths the clip levels and the contrast window so that they keep one variant's display limits. A
 * backward pass starts each ramp early enough, and a forward pass limits each step. Together they
 * give the lowest flicker-free curve that stays at or above the frames' floors (their lowest
 * allowed clip levels).
 */
final class VariantPlanner {
  private final int variant;
  private final int levels;
  private final long intervalTicks;
  private final StepLimit clipSteps;
  private final StepLimit boundSteps;

  /** How many steps back a new frame can still affect the plan. */
  private final int horizonSteps;

  private long nextChangeTime = Long.MIN_VALUE;

  /** The values of the last frame whose plan is final. */
  private @Nullable PlannedValues committed;

  VariantPlanner(int variant, DisplayLimits limits, int levels, long timescale) {
    this.variant = variant;
    this.levels = levels;
    this.intervalTicks = Ticks.rescaleUp(limits.intervalMillis(), 1000, timescale);
    this.clipSteps = StepLimit.forClipLevel(limits.variation());
    this.boundSteps = StepLimit.forWindowBound(limits.variation());
    // A bright frame raises the clip levels before it, and those widen the windows before them.
    this.horizonSteps = clipSteps.longestRamp() + boundSteps.longestRamp() + 1;
  }

  /** Marks a new frame as one where values may change, if the variant's interval has passed. */
  void admit(PendingFrame frame) {
    if (frame.time >= nextChangeTime) {
      frame.mayChange[variant] = true;
      nextChangeTime = frame.time + intervalTicks;
    }
  }

  /** Returns how many of the pending frames no later frame can affect. */
  int settledFrames(List<PendingFrame> pending) {
    Shot open = pending.get(pending.size() - 1).group.shot;
    int steps = 0;
    for (int i = pending.size() - 1; i > 0; i--) {
      PendingFrame frame = pending.get(i);
      if (frame.group.shot != open && frame.mayChange[variant] && ++steps > horizonSteps) {
        return i;
      }
    }
    return 0;
  }

  /**
   * Plans as if the video ended with the pending frames, and makes the values of the first {@code
   * count} of them final.
   */
  void plan(List<PendingFrame> pending, int count) {
    int size = pending.size();
    boolean[] mayChange = new boolean[size];
    for (int i = 0; i < size; i++) {
      mayChange[i] = pending.get(i).mayChange[variant];
    }
    PlannedValues last = committed;
    int[][] clipLevels = new int[levels + 1][size];
    for (int level = 0; level <= levels; level++) {
      int[] curve = clipLevels[level];
      for (int i = 0; i < size; i++) {
        curve[i] = Math.max(clipSteps.lowestMovable(), pending.get(i).group.floor(level));
      }
      raiseEarly(curve, mayChange, clipSteps);
      limitSteps(curve, last == null ? curve[0] : last.clipLevels[level], mayChange, clipSteps);
    }
    int[] lower = new int[size];
    int[] upper = new int[size];
    for (int i = 0; i < size; i++) {
      ContrastSearch.Window window = pending.get(i).group.shot.window(clipLevels[levels][i]);
      lower[i] = window.lower();
      upper[i] = window.upper();
    }
    lowerEarly(lower, mayChange, boundSteps);
    limitSteps(lower, last == null ? lower[0] : last.lower, mayChange, boundSteps);
    raiseEarly(upper, mayChange, boundSteps);
    limitSteps(upper, last == null ? upper[0] : last.upper, mayChange, boundSteps);
    for (int i = 0; i < count; i++) {
      PlannedValues values = new PlannedValues(new int[levels + 1], lower[i], upper[i]);
      for (int level = 0; level <= levels; level++) {
        values.clipLevels[level] = clipLevels[level][i];
      }
      if (committed != null) {
        keepInsideWindow(committed, values, mayChange[i]);
      }
      committed = values;
      pending.get(i).values[variant] = values;
    }
  }

  /** The backward pass: starts each rise early enough to arrive in time. */
  private static void raiseEarly(int[] curve, boolean[] mayChange, StepLimit steps) {
    for (int i = curve.length - 1; i > 0; i--) {
      curve[i - 1] = Math.max(curve[i - 1], mayChange[i] ? steps.lowestBefore(curve[i]) : curve[i]);
    }
  }

  /**
   * The backward pass for the window's lower bound: starts each fall early, since only a lower
   * bound that is too high crushes shadows.
   */
  private static void lowerEarly(int[] curve, boolean[] mayChange, StepLimit steps) {
    for (int i = curve.length - 1; i > 0; i--) {
      curve[i - 1] =
          Math.min(curve[i - 1], mayChange[i] ? steps.highestBefore(curve[i]) : curve[i]);
    }
  }

  /** The forward pass: follows the curve from a start value, one allowed step at a time. */
  private static void limitSteps(int[] curve, int start, boolean[] mayChange, StepLimit steps) {
    int value = start;
    for (int i = 0; i < curve.length; i++) {
      value = mayChange[i] ? steps.toward(value, curve[i]) : value;
      curve[i] = value;
    }
  }

  /**
   * Keeps the window at least as wide as the last quality level's clip level. With a short
   * look-ahead the window may not have widened in time. That clip level then rises no faster than
   * the window widens, and still keeps its own step limit.
   */
  private void keepInsideWindow(PlannedValues before, PlannedValues next, boolean mayChange) {
    int clipBefore = before.clipLevels[levels];
    int clip = mayChange ? clipSteps.toward(clipBefore, next.clipLevels[levels]) : clipBefore;
    next.lower = mayChange ? boundSteps.toward(before.lower, next.lower) : before.lower;
    next.upper = mayChange ? boundSteps.toward(before.upper, next.upper) : before.upper;
    if (next.upper - next.lower < Math.min(clip, clipBefore)) {
      next.lower = Math.min(next.lower, before.lower);
      next.upper = Math.max(next.upper, before.upper);
    }
    next.clipLevels[levels] = Math.min(clip, next.upper - next.lower);
  }
}

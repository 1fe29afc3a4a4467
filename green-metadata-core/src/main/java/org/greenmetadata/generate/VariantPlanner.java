package org.greenmetadata.generate;

import java.util.List;
import org.greenmetadata.DisplayLimits;
import org.greenmetadata.internal.StepLimit;
import org.greenmetadata.internal.Ticks;
import org.jspecify.annotations.Nullable;

/**
 * Smooths the clip levels and the window for one variant. A backward pass starts each ramp early
 * enough, and a forward pass limits each step; together they give the lowest curve over the floors.
 */
final class VariantPlanner {
  private final int variant;
  private final int levels;
  private final long interval;
  private final StepLimit clipSteps;
  private final StepLimit boundSteps;
  private final int horizonSteps;
  private long nextChange = Long.MIN_VALUE;

  /** The last committed frame's values, before the window is put into its written form. */
  private int @Nullable [] committed;

  VariantPlanner(int variant, DisplayLimits limits, int levels, long timescale) {
    this.variant = variant;
    this.levels = levels;
    this.interval = Ticks.rescaleUp(limits.intervalMillis(), 1000, timescale);
    this.clipSteps = StepLimit.forClipLevel(limits.variation());
    this.boundSteps = StepLimit.forWindowBound(limits.variation());
    // A bright frame raises the clip levels before it, and those widen the windows before them.
    this.horizonSteps = clipSteps.longestRamp() + boundSteps.longestRamp() + 1;
  }

  /** Decides whether values may change at a new frame. */
  void admit(PendingFrame frame) {
    if (frame.time >= nextChange) {
      frame.mayChange[variant] = true;
      nextChange = frame.time + interval;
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

  /** Plans as if the video ended with the pending frames, and fixes the first {@code count}. */
  void plan(List<PendingFrame> pending, int count) {
    int size = pending.size();
    boolean[] mayChange = new boolean[size];
    for (int i = 0; i < size; i++) {
      mayChange[i] = pending.get(i).mayChange[variant];
    }
    int[][] curves = new int[levels + 3][size];
    for (int level = 0; level <= levels; level++) {
      for (int i = 0; i < size; i++) {
        curves[level][i] = Math.max(clipSteps.lowestMovable(), pending.get(i).group.floor(level));
      }
      smooth(curves, level, mayChange, clipSteps, true);
    }
    for (int i = 0; i < size; i++) {
      ContrastSearch.Window window = pending.get(i).group.shot.window(curves[levels][i]);
      curves[levels + 1][i] = window.lower();
      curves[levels + 2][i] = window.upper();
    }
    smooth(curves, levels + 1, mayChange, boundSteps, false);
    smooth(curves, levels + 2, mayChange, boundSteps, true);
    for (int i = 0; i < count; i++) {
      int[] values = new int[curves.length];
      for (int curve = 0; curve < curves.length; curve++) {
        values[curve] = curves[curve][i];
      }
      if (committed != null) {
        keepInsideWindow(committed, values, mayChange[i]);
      }
      committed = values;
      pending.get(i).values[variant] = written(values);
    }
  }

  /** Only ever moves a curve the safe way: up, or for the lower bound down. */
  private void smooth(
      int[][] curves, int index, boolean[] mayChange, StepLimit steps, boolean raise) {
    int[] curve = curves[index];
    for (int i = curve.length - 2; i >= 0; i--) {
      int next = curve[i + 1];
      curve[i] =
          raise
              ? Math.max(curve[i], mayChange[i + 1] ? steps.lowestBefore(next) : next)
              : Math.min(curve[i], mayChange[i + 1] ? steps.highestBefore(next) : next);
    }
    int value = committed == null ? curve[0] : committed[index];
    for (int i = 0; i < curve.length; i++) {
      value = mayChange[i] ? steps.toward(value, curve[i]) : value;
      curve[i] = value;
    }
  }

  /**
   * With a short look-ahead the window may not have widened in time. The lowest level then waits
   * for it, and in doing so keeps its own step limit.
   */
  private void keepInsideWindow(int[] before, int[] values, boolean mayChange) {
    int lower = levels + 1;
    int upper = levels + 2;
    for (int curve = levels; curve <= upper; curve++) {
      StepLimit steps = curve == levels ? clipSteps : boundSteps;
      values[curve] = mayChange ? steps.toward(before[curve], values[curve]) : before[curve];
    }
    if (values[upper] - values[lower] < Math.min(values[levels], before[levels])) {
      values[lower] = Math.min(values[lower], before[lower]);
      values[upper] = Math.max(values[upper], before[upper]);
    }
    values[levels] = Math.min(values[levels], values[upper] - values[lower]);
  }

  /** A lower bound of 0 means the window (0, x), so a wider one starts at 1. */
  private int[] written(int[] values) {
    if (values[levels + 1] > 0 || values[levels + 2] == values[levels]) {
      return values;
    }
    int[] copy = values.clone();
    copy[levels + 1] = 1;
    return copy;
  }
}

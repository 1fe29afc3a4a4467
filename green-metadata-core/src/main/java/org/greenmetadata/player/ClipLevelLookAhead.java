package org.greenmetadata.player;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.greenmetadata.ContrastWindow;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.StepLimit;
import org.greenmetadata.internal.Ticks;
import org.jspecify.annotations.Nullable;

/**
 * Supplies clip levels and contrast windows from a whole timeline, looking ahead. Metadata that
 * keeps the display's limits is followed exactly. Before a jump in the metadata, or on a display
 * that is slower than the metadata, the clip level starts to rise early enough to arrive in time.
 *
 * <p>A <em>tier</em> is a quality that the player can ask for, as {@link LevelChooser} numbers
 * them. A <em>run</em> is a span of time in which a tier's clip level is constant. The
 * <em>hold</em> is the display's least interval between two steps. Times are in microseconds.
 */
final class ClipLevelLookAhead implements ClipLevelSource {
  /** A longer wait between two frames is a pause or a gap, not the frame rate. */
  private static final long LONGEST_FRAME_MICROS = 2_000_000;

  /** The frame period that is assumed at first, and at least. */
  private static final long FIRST_FRAME_MICROS = 50_000;

  /** After this many much shorter frame periods, a long one counts as a stall and is forgotten. */
  private static final int FRAMES_TO_FORGET = 256;

  /** Each run holds an index into {@link #distinctWindows}. */
  private final RunLengthCurve windows;

  private final List<@Nullable ContrastWindow> distinctWindows = new ArrayList<>();
  private final Timeline timeline;
  private final LevelChooser chooser;

  /**
   * The metadata's clip levels in each quality tier; null for a fixed level that has not been
   * prepared.
   */
  private final RunLengthCurve[] tiers;

  private final StepLimit stepLimit;
  private final long interval;

  /**
   * For each tier and run: the clip level to reach by the time in {@link #dueTimes}, so that this
   * run and all later runs get their clip levels in time.
   */
  private final int[][] dueClipLevels;

  private final long[][] dueTimes;
  private long framePeriod = FIRST_FRAME_MICROS;

  /** How many frames in a row came in under a quarter of {@link #framePeriod}. */
  private int fastFrames;

  private long longestFastFramePeriod;

  ClipLevelLookAhead(Timeline timeline, LevelChooser chooser) {
    Map<@Nullable ContrastWindow, Integer> indexes = new LinkedHashMap<>();
    windows =
        new RunLengthCurve(
            timeline,
            sample -> indexes.computeIfAbsent(chooser.window(sample), window -> indexes.size()));
    distinctWindows.addAll(indexes.keySet());
    stepLimit = StepLimit.forClipLevel(chooser.limits().variation());
    interval = 1000L * chooser.limits().intervalMillis();
    tiers = new RunLengthCurve[chooser.tierCount()];
    dueClipLevels = new int[tiers.length][];
    dueTimes = new long[tiers.length][];
    this.timeline = timeline;
    this.chooser = chooser;
    for (int tier = 0; tier < chooser.policyTierCount(); tier++) {
      prepare(tier);
    }
  }

  @Override
  public void prepare(int tier) {
    if (tiers[tier] == null) {
      tiers[tier] = new RunLengthCurve(timeline, sample -> chooser.clipLevel(sample, tier));
      dueClipLevels[tier] = new int[tiers[tier].values.length];
      dueTimes[tier] = new long[dueClipLevels[tier].length];
      plan(tier);
    }
  }

  @Override
  public int clipLevel(int tier, long micros, boolean startsHold) {
    RunLengthCurve runs = tiers[tier];
    int run = runs.indexAt(micros);
    if (run < 0 || run + 1 == runs.values.length) {
      return run < 0 ? 255 : runs.values[run];
    }
    long stepCount = (dueTimes[tier][run + 1] - micros) / stepPeriod();
    long steadySince = startsHold ? micros - Ticks.ROUNDING_MICROS : runs.starts[run];
    if (stepCount == 0 && mayStepAtEnd(tier, run, steadySince)) {
      stepCount = 1;
    }
    return rampBack(dueClipLevels[tier][run + 1], stepCount, runs.values[run]);
  }

  @Override
  public @Nullable ContrastWindow window(long micros) {
    int run = windows.indexAt(micros);
    return run < 0 ? null : distinctWindows.get(windows.values[run]);
  }

  @Override
  public void reportFramePeriod(long micros) {
    boolean fast = framePeriod > FIRST_FRAME_MICROS && micros < framePeriod / 4;
    fastFrames = fast ? fastFrames + 1 : 0;
    longestFastFramePeriod = fast ? Math.max(longestFastFramePeriod, micros) : 0;
    if (micros > framePeriod && micros <= LONGEST_FRAME_MICROS) {
      expectFramesEvery(micros);
    } else if (fastFrames == FRAMES_TO_FORGET) {
      expectFramesEvery(longestFastFramePeriod);
      fastFrames = 0;
    }
  }

  private void expectFramesEvery(long micros) {
    // The period is overestimated by a quarter, so that replanning happens only a few times.
    framePeriod = Math.max(FIRST_FRAME_MICROS, micros + micros / 4);
    for (int tier = 0; tier < tiers.length; tier++) {
      if (tiers[tier] != null) {
        plan(tier);
      }
    }
  }

  /** Returns a tier's clip levels as the metadata gives them, without any look-ahead. */
  RunLengthCurve clipLevels(int tier) {
    prepare(tier);
    return tiers[tier];
  }

  /** Returns the mean over time of a function of a tier's clip level. */
  double mean(int tier, IntToDoubleFunction function) {
    RunLengthCurve runs = tiers[tier];
    double sum = 0;
    for (int run = 0; run < runs.values.length; run++) {
      sum +=
          function.applyAsDouble(dueClipLevels[tier][run]) * (runs.endOf(run) - runs.starts[run]);
    }
    return sum / Math.max(1, runs.end - runs.starts[0]);
  }

  /** Fills a tier's look-ahead tables, from the last run back to the first. */
  private void plan(int tier) {
    RunLengthCurve runs = tiers[tier];
    int last = runs.values.length - 1;
    dueClipLevels[tier][last] = runs.values[last];
    dueTimes[tier][last] = runs.starts[last];
    for (int run = last - 1; run >= 0; run--) {
      long start = runs.starts[run];
      long due = dueTimes[tier][run + 1];
      long stepCount = (due - start) / stepPeriod();
      due -= stepCount * stepPeriod();
      if (stepCount == 0 && mayStepAtEnd(tier, run, start)) {
        stepCount = 1;
        due = start;
      }
      int target = rampBack(dueClipLevels[tier][run + 1], stepCount, runs.values[run]);
      dueClipLevels[tier][run] = target;
      dueTimes[tier][run] =
          runs.values[run] > stepLimit.lowestBefore(target) || runs.values[run] == target
              ? start
              : due;
    }
  }

  /**
   * Returns whether a step is certain at the end of a run. The next run starts at a frame, so a
   * step is possible there if the hold is over by then.
   */
  private boolean mayStepAtEnd(int tier, int run, long steadySince) {
    long end = tiers[tier].starts[run + 1];
    return dueTimes[tier][run + 1] == end
        && end - steadySince + Ticks.ROUNDING_MICROS / 2 >= interval;
  }

  /**
   * Returns the lowest value, not under {@code floor}, from which {@code stepCount} steps reach
   * {@code need}.
   */
  private int rampBack(int target, long stepCount, int floor) {
    int value = target;
    for (long i = Math.min(stepCount, 255); i > 0 && value > floor; i--) {
      value = stepLimit.lowestBefore(value);
    }
    return Math.max(floor, value);
  }

  /** Returns the longest that one step can take: the hold, and then the wait for a frame. */
  private long stepPeriod() {
    return interval + framePeriod;
  }
}

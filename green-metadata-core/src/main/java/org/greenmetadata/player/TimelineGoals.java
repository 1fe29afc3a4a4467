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
 * Goals with look-ahead. Metadata that keeps the limits is followed exactly. Before a jump, or for
 * a display slower than the metadata, the ramp starts early enough to arrive in time.
 */
final class TimelineGoals implements Goals {
  /** A longer wait between two frames is a pause or a gap, not the frame rate. */
  private static final long LONGEST_FRAME_MICROS = 2_000_000;

  private static final long FIRST_FRAME_MICROS = 50_000;

  /** After this many much faster frames, a slow one was a stall and is forgotten. */
  private static final int FRAMES_TO_FORGET = 256;

  /** Each run holds an index into {@link #distinctWindows}. */
  private final Runs windows;

  private final List<@Nullable ContrastWindow> distinctWindows = new ArrayList<>();
  private final Timeline timeline;
  private final LevelChooser chooser;

  /** Null for a level that has not been asked for. */
  private final Runs[] tiers;

  private final StepLimit steps;
  private final long interval;

  /** For each tier and run: the most pressing need from that run on, and when it falls due. */
  private final int[][] needs;

  private final long[][] dueTimes;
  private long framePeriod = FIRST_FRAME_MICROS;
  private int fastFrames;
  private long slowestFastFrame;

  TimelineGoals(Timeline timeline, LevelChooser chooser) {
    Map<@Nullable ContrastWindow, Integer> indexes = new LinkedHashMap<>();
    windows =
        new Runs(
            timeline,
            sample -> indexes.computeIfAbsent(chooser.window(sample), window -> indexes.size()));
    distinctWindows.addAll(indexes.keySet());
    steps = StepLimit.forClipLevel(chooser.limits().variation());
    interval = 1000L * chooser.limits().intervalMillis();
    tiers = new Runs[chooser.tierCount()];
    needs = new int[tiers.length][];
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
      tiers[tier] = new Runs(timeline, sample -> chooser.clipLevel(sample, tier));
      needs[tier] = new int[tiers[tier].values.length];
      dueTimes[tier] = new long[needs[tier].length];
      plan(tier);
    }
  }

  @Override
  public int clipLevel(int tier, long micros, boolean startsHold) {
    Runs runs = tiers[tier];
    int run = runs.indexAt(micros);
    if (run < 0 || run + 1 == runs.values.length) {
      return run < 0 ? 255 : runs.values[run];
    }
    long count = (dueTimes[tier][run + 1] - micros) / stepPeriod();
    long steadySince = startsHold ? micros - Ticks.ROUNDING_MICROS : runs.starts[run];
    if (count == 0 && mayStepAtEnd(tier, run, steadySince)) {
      count = 1;
    }
    return rampBack(needs[tier][run + 1], count, runs.values[run]);
  }

  @Override
  public @Nullable ContrastWindow window(long micros) {
    int run = windows.indexAt(micros);
    return run < 0 ? null : distinctWindows.get(windows.values[run]);
  }

  @Override
  public void sawFramePeriod(long micros) {
    boolean fast = framePeriod > FIRST_FRAME_MICROS && micros < framePeriod / 4;
    fastFrames = fast ? fastFrames + 1 : 0;
    slowestFastFrame = fast ? Math.max(slowestFastFrame, micros) : 0;
    if (micros > framePeriod && micros <= LONGEST_FRAME_MICROS) {
      expectFramesEvery(micros);
    } else if (fastFrames == FRAMES_TO_FORGET) {
      expectFramesEvery(slowestFastFrame);
      fastFrames = 0;
    }
  }

  private void expectFramesEvery(long micros) {
    // With room to spare, so that this happens only a few times.
    framePeriod = Math.max(FIRST_FRAME_MICROS, micros + micros / 4);
    for (int tier = 0; tier < tiers.length; tier++) {
      if (tiers[tier] != null) {
        plan(tier);
      }
    }
  }

  /** Returns a tier's clip levels as the metadata gives them, without any look-ahead. */
  Runs clipLevels(int tier) {
    prepare(tier);
    return tiers[tier];
  }

  /** Returns the mean over time of a function of a tier's clip level. */
  double mean(int tier, IntToDoubleFunction function) {
    Runs runs = tiers[tier];
    double sum = 0;
    for (int run = 0; run < runs.values.length; run++) {
      sum += function.applyAsDouble(needs[tier][run]) * (runs.endOf(run) - runs.starts[run]);
    }
    return sum / Math.max(1, runs.end - runs.starts[0]);
  }

  private void plan(int tier) {
    Runs runs = tiers[tier];
    int last = runs.values.length - 1;
    needs[tier][last] = runs.values[last];
    dueTimes[tier][last] = runs.starts[last];
    for (int run = last - 1; run >= 0; run--) {
      long start = runs.starts[run];
      long due = dueTimes[tier][run + 1];
      long count = (due - start) / stepPeriod();
      due -= count * stepPeriod();
      if (count == 0 && mayStepAtEnd(tier, run, start)) {
        count = 1;
        due = start;
      }
      int need = rampBack(needs[tier][run + 1], count, runs.values[run]);
      needs[tier][run] = need;
      dueTimes[tier][run] =
          runs.values[run] > steps.lowestBefore(need) || runs.values[run] == need ? start : due;
    }
  }

  /** The next run starts at a frame, so one step is certain there once the hold is over. */
  private boolean mayStepAtEnd(int tier, int run, long steadySince) {
    long end = tiers[tier].starts[run + 1];
    return dueTimes[tier][run + 1] == end
        && end - steadySince + Ticks.ROUNDING_MICROS / 2 >= interval;
  }

  private int rampBack(int need, long count, int floor) {
    int value = need;
    for (long i = Math.min(count, 255); i > 0 && value > floor; i--) {
      value = steps.lowestBefore(value);
    }
    return Math.max(floor, value);
  }

  /** The longest that one step can take: the hold, and then the wait for a frame. */
  private long stepPeriod() {
    return interval + framePeriod;
  }
}

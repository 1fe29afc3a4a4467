package org.greenmetadata.player;

import org.greenmetadata.internal.LongList;
import org.greenmetadata.internal.Ticks;

/**
 * Picks the next dimming stage (a brightness setting with its gain; 0 is undimmed) at one moment of
 * playback. It takes the dimmest stage from which the screen can still brighten, step by step, in
 * time for every coming frame. "Up" and "rise" refer to the backlight, and so mean a lower stage.
 * Times are in microseconds.
 */
final class RampPlanner {
  /** A ramp aims to end this early, since a busy machine misses some of its chances to step. */
  private static final long MARGIN_MICROS = 160_000;

  /**
   * Frames up to this far back still count, because a player announces a frame while the one or two
   * before it may still be on the screen.
   */
  private static final long BEHIND_MICROS = 90_000;

  /** Dimming further needs this much more margin, or the very next step would brighten again. */
  private static final long HYSTERESIS_MICROS = 80_000;

  private final Screen screen;
  private final DimmingStages stages;
  private final PlaybackPosition position;
  private final long intervalMicros;
  private final long mediaNow;
  private final long framePeriod;
  private final long screenDelay;

  RampPlanner(
      Screen screen,
      DimmingStages stages,
      PlaybackPosition position,
      long intervalMicros,
      long now) {
    this.screen = screen;
    this.stages = stages;
    this.position = position;
    this.intervalMicros = intervalMicros;
    this.mediaNow = position.mediaAt(now);
    this.framePeriod = position.framePeriod();
    this.screenDelay = Math.max(screen.gainDelayMicros, screen.settingDelayMicros);
  }

  /** Returns the stage to move to with one step, which may be the current one. */
  int next(int stage, RunLengthCurve clipLevels) {
    int next = stage;
    while (next > stages.brighter(stage) && !canRiseInTime(next, clipLevels, MARGIN_MICROS)) {
      next--;
    }
    while (next >= stage
        && next < stages.dimmer(stage)
        && !position.isSeeking()
        && canRiseInTime(next + 1, clipLevels, MARGIN_MICROS + HYSTERESIS_MICROS)) {
      next++;
    }
    return next;
  }

  /**
   * Returns the dimmest stage that suits all frames shown before a new change could reach the
   * screen.
   */
  int dimmestForNow(RunLengthCurve clipLevels) {
    int run = clipLevels.indexAt(position.frameMedia());
    if (run < 0) {
      return 0;
    }
    long until = mediaNow + (position.isPaused() ? 0 : position.toMedia(screenDelay + framePeriod));
    int clipLevel = 0;
    for (; run < clipLevels.starts.length && clipLevels.starts[run] <= until; run++) {
      clipLevel = Math.max(clipLevel, clipLevels.values[run]);
    }
    return stages.forClipLevel(clipLevel);
  }

  /**
   * Returns whether a ramp up from a stage reaches every coming clip level with a margin to spare.
   */
  private boolean canRiseInTime(int from, RunLengthCurve clipLevels, long margin) {
    long earliest = position.frameMedia() - position.toMedia(BEHIND_MICROS);
    int count = clipLevels.starts.length;
    // After the metadata ends the full backlight is needed. If the system fades every change, the
    // full backlight cannot be set in one go, so the end needs a ramp too.
    int last = screen.canJump() ? count - 1 : count;
    int stage = from;
    long reachedAt = mediaNow + position.toMedia(screenDelay + margin);
    for (int run = Math.max(0, LongList.floorIndex(clipLevels.starts, earliest));
        run <= last && stage > 0;
        run++) {
      long start = run < count ? clipLevels.starts[run] : clipLevels.end;
      while (stage > 0) {
        long steppedAt = reachedAt + mediaTimeOfStepUp(stage);
        if (steppedAt > start) {
          break;
        }
        reachedAt = steppedAt;
        stage = stages.brighter(stage);
      }
      if (stage > (run < count ? stages.forClipLevel(clipLevels.values[run]) : 0)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Returns the media time that one step up takes. A step waits for the display's interval and the
   * system's ramp, and then for the next frame.
   */
  private long mediaTimeOfStepUp(int stage) {
    long leastWait =
        Math.max(
            intervalMicros,
            screen.rampMicros(stages.setting(stage), stages.setting(stages.brighter(stage))));
    long frames = Math.max(1, (leastWait - Ticks.ROUNDING_MICROS + framePeriod - 1) / framePeriod);
    return position.toMedia(frames * framePeriod);
  }
}

package org.greenmetadata.player;

import org.greenmetadata.internal.Ticks;

/**
 * Says when the dimming may take its next step. A player shows a new gain with its next frame, so
 * steps are tied to frames. Steps are timed by the clock only while the picture stands still.
 *
 * <p>An <em>ordinary</em> step waits for {@code interval}, the least time between two changes that
 * avoids flicker. An <em>urgent</em> step brightens a screen that is too dim for the present frame,
 * and waits only for the screen itself. Times are in microseconds.
 */
final class StepTimer {
  /** However short the display's interval is, a screen shows at most one step in a refresh. */
  static final long LEAST_INTERVAL_MICROS = 16_000;

  /** The tolerance for frame events, which arrive a little unevenly. */
  private static final long JITTER_MICROS = 8000;

  /** One refresh of a 60 Hz screen. */
  private static final long REFRESH_MICROS = 16_667;

  private boolean hasNewFrame;
  private boolean steppedWhileStill;
  private long steppedAt = Long.MIN_VALUE / 2;
  private long steppedAtMedia = Long.MIN_VALUE / 2;

  /** How long the operating system takes to fade the backlight through the last step. */
  private long rampMicros;

  void onFrame() {
    hasNewFrame = true;
  }

  void stepped(PlaybackPosition position, long systemRampMicros, long now) {
    hasNewFrame = false;
    steppedAt = now;
    steppedWhileStill = now >= position.stillFrom();
    steppedAtMedia = position.frameMedia();
    rampMicros = systemRampMicros;
  }

  /** Returns whether an ordinary step may be taken now. A new frame counts for only one call. */
  boolean allowsStep(PlaybackPosition position, long interval, long now) {
    long leastWait = Math.max(interval, rampMicros);
    long mediaSince = Math.abs(position.frameMedia() - steppedAtMedia);
    // A step during a still picture was not at a frame's time, so frame times cannot prove that the
    // wait is over, and no jitter is forgiven.
    long jitter = steppedWhileStill ? 0 : JITTER_MICROS;
    boolean withFrame =
        hasNewFrame
            && mediaSince >= position.toMedia(leastWait - Ticks.ROUNDING_MICROS)
            && now - steppedAt >= leastWait - jitter;
    hasNewFrame = false;
    return withFrame || (now >= position.stillFrom() && now - steppedAt >= leastWait);
  }

  /** Returns when an ordinary step may be taken if no frame comes. It is always after now. */
  long nextStillStepAt(PlaybackPosition position, long interval, long now) {
    long at = Math.max(position.stillFrom(), steppedAt + Math.max(interval, rampMicros));
    return at > now ? at : now + REFRESH_MICROS;
  }

  /**
   * Returns whether an urgent step may be taken now. Only a screen whose system fades every change
   * needs such steps; any other screen is brightened in one go.
   */
  boolean allowsUrgentStep(long now) {
    return now >= nextUrgentStepAt();
  }

  long nextUrgentStepAt() {
    return steppedAt + Math.max(REFRESH_MICROS, rampMicros);
  }
}

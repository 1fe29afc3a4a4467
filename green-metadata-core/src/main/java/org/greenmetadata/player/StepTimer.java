package org.greenmetadata.player;

import org.greenmetadata.internal.Ticks;

/**
 * Says when the dimming may take its next step. A player shows a new gain with its next frame, so
 * steps are tied to frames. They follow the clock only while the picture stands still. Times are in
 * microseconds.
 */
final class StepTimer {
  /** Whatever the limits allow, a screen cannot show more than one step in a refresh. */
  static final long LEAST_INTERVAL_MICROS = 16_000;

  /** The tolerance for frame events, which arrive a little unevenly. */
  private static final long JITTER_MICROS = 8000;

  /** One refresh of a 60 Hz screen. */
  private static final long REFRESH_MICROS = 16_667;

  private boolean hasNewFrame;
  private boolean steppedWhileStill;
  private long steppedAt = Long.MIN_VALUE / 2;
  private long steppedAtMedia = Long.MIN_VALUE / 2;

  /** How long the system takes to carry out the last step. */
  private long rampMicros;

  void frame() {
    hasNewFrame = true;
  }

  void stepped(PlaybackPosition position, long systemRampMicros, long now) {
    hasNewFrame = false;
    steppedAt = now;
    steppedWhileStill = now >= position.stillFrom();
    steppedAtMedia = position.frameMedia();
    rampMicros = systemRampMicros;
  }

  /** Returns whether an ordinary step may be taken now. Each frame offers one such chance. */
  boolean allowsStep(PlaybackPosition position, long interval, long now) {
    long hold = Math.max(interval, rampMicros);
    long mediaSince = Math.abs(position.frameMedia() - steppedAtMedia);
    // A step by the clock was not at a frame's time, so the clock alone must show the full hold.
    long jitter = steppedWhileStill ? 0 : JITTER_MICROS;
    boolean withFrame =
        hasNewFrame
            && mediaSince >= position.toMedia(hold - Ticks.ROUNDING_MICROS)
            && now - steppedAt >= hold - jitter;
    hasNewFrame = false;
    return withFrame || (now >= position.stillFrom() && now - steppedAt >= hold);
  }

  /** Returns when an ordinary step may be taken if no frame comes. It is always after now. */
  long nextStillStepAt(PlaybackPosition position, long interval, long now) {
    long at = Math.max(position.stillFrom(), steppedAt + Math.max(interval, rampMicros));
    return at > now ? at : now + REFRESH_MICROS;
  }

  /** Returns whether a screen that cannot jump may take the next step of an urgent ramp. */
  boolean allowsUrgentStep(long now) {
    return now >= nextUrgentStepAt();
  }

  long nextUrgentStepAt() {
    return steppedAt + Math.max(REFRESH_MICROS, rampMicros);
  }
}

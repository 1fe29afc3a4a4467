package org.greenmetadata.player;

import java.util.Arrays;
import org.greenmetadata.internal.Ticks;

/**
 * Tracks the playback position and the frame rate from a player's events, so that the dimming can
 * be planned between frames too. All times are in microseconds. Those named "media" are on the
 * metadata's clock, and the others on the player's steady clock.
 */
final class PlaybackPosition {
  /**
   * After this long without a frame the picture counts as still, and dimming steps are timed by the
   * steady clock instead of by frames.
   */
  static final long STILL_MICROS = 100_000;

  /** The frame period to assume until frames have been seen: that of 24 Hz. */
  private static final long FIRST_PERIOD_MICROS = 41_667;

  private static final int REMEMBERED_PERIODS = 8;

  /** A ring of the latest times between two frames, on the steady clock. */
  private final long[] periods = new long[REMEMBERED_PERIODS];

  private int nextPeriod;
  private boolean hasFrame;
  private long frameMedia;
  private long frameArrivedAt;
  private double speed = 1;
  private boolean paused;
  private boolean seeking;

  /**
   * When playback last ran on from the latest frame's media time: at that frame's arrival, or at
   * the end of a pause.
   */
  private long runningSince;

  /** Whether a pause has ended since {@link #mediaAt} was last called. */
  private boolean resumed;

  PlaybackPosition() {
    Arrays.fill(periods, FIRST_PERIOD_MICROS);
  }

  void onFrame(long media, long now) {
    if (hasFrame && !seeking && media > frameMedia) {
      periods[nextPeriod] = Math.min(STILL_MICROS, Math.round((media - frameMedia) / speed));
      nextPeriod = (nextPeriod + 1) % REMEMBERED_PERIODS;
    }
    hasFrame = true;
    seeking = false;
    frameMedia = media;
    frameArrivedAt = now;
    runningSince = now;
  }

  void seek() {
    seeking = true;
  }

  void setPaused(boolean nowPaused) {
    resumed |= paused && !nowPaused;
    paused = nowPaused;
  }

  void setSpeed(double nowSpeed) {
    speed = nowSpeed;
  }

  boolean hasFrame() {
    return hasFrame;
  }

  boolean isPaused() {
    return paused;
  }

  boolean isSeeking() {
    return seeking;
  }

  /** Returns the last frame's media time, plus the tolerance for a player's rounding. */
  long frameMedia() {
    return frameMedia + Ticks.ROUNDING_MICROS;
  }

  /** Returns the latest media time that playback may have reached. */
  long mediaAt(long now) {
    if (resumed) {
      resumed = false;
      runningSince = now;
    }
    return frameMedia() + (paused || seeking ? 0 : toMedia(now - runningSince));
  }

  /** Converts a duration on the steady clock to media time, at the playback speed. */
  long toMedia(long duration) {
    return Math.round(duration * speed);
  }

  /** Returns the time from which the picture counts as standing still, unless a frame comes. */
  long stillFrom() {
    return paused ? frameArrivedAt : frameArrivedAt + STILL_MICROS;
  }

  /** Returns the longest of the recent times between two frames. */
  long framePeriod() {
    return Math.max(1, Arrays.stream(periods).max().orElse(FIRST_PERIOD_MICROS));
  }
}

package org.greenmetadata.player;

import java.util.Arrays;
import org.greenmetadata.internal.Ticks;

/**
 * Tracks the playback position and the frame rate from a player's events. All times are in
 * microseconds. Those named "media" are on the metadata's clock, and the others on the player's
 * steady clock.
 */
final class PlaybackPosition {
  /**
   * After this long without a frame the picture counts as still, and the dimming steps by the
   * clock.
   */
  static final long STILL_MICROS = 100_000;

  /** The frame period to assume until frames have been seen: that of 24 Hz. */
  private static final long FIRST_PERIOD_MICROS = 41_667;

  private static final int REMEMBERED_PERIODS = 8;

  private final long[] periods = new long[REMEMBERED_PERIODS];
  private int nextPeriod;
  private boolean hasFrame;
  private long frameMedia;
  private long frameAt;
  private double speed = 1;
  private boolean paused;
  private boolean seeking;

  /**
   * When the media time was last known to equal the frame's: on its arrival, or at the end of a
   * pause.
   */
  private long runningSince;

  private boolean resumed;

  PlaybackPosition() {
    Arrays.fill(periods, FIRST_PERIOD_MICROS);
  }

  void frame(long media, long now) {
    if (hasFrame && !seeking && media > frameMedia) {
      periods[nextPeriod] = Math.min(STILL_MICROS, Math.round((media - frameMedia) / speed));
      nextPeriod = (nextPeriod + 1) % REMEMBERED_PERIODS;
    }
    hasFrame = true;
    seeking = false;
    frameMedia = media;
    frameAt = now;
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
    return paused ? frameAt : frameAt + STILL_MICROS;
  }

  /** Returns the longest of the recent times between two frames. */
  long framePeriod() {
    return Math.max(1, Arrays.stream(periods).max().orElse(FIRST_PERIOD_MICROS));
  }
}

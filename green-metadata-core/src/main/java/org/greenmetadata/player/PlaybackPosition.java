package org.greenmetadata.player;

import java.util.Arrays;
import org.greenmetadata.internal.Ticks;

/**
 * Where playback stands in the video, and how often frames come, worked out from a player's events.
 * All times are in microseconds: "media" ones on the metadata's clock, the others on the player's.
 */
final class PlaybackPosition {
  /** A picture that has stood for this long is redrawn for a new gain, without a new frame. */
  static final long STILL_MICROS = 100_000;

  /** The frame period to reckon with before any has been seen: that of 24 Hz. */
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

  /** When the media clock last stood at the frame: as that came, or as a pause ended. */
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

  /** Returns the last frame's media time, late enough to make up for a player's rounding. */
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

  /** Returns how far the media clock moves while some time passes. */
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

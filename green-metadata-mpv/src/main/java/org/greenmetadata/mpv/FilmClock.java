package org.greenmetadata.mpv;

/** Watches the times of mpv's frames for signs that they no longer match the film's metadata. */
final class FilmClock {
  /** A clock that steps back by more, without a seek, has restarted. */
  private static final long RESTART_MICROS = 500_000;

  /** After this many steps back in a row, the film plays backwards. */
  private static final int REVERSE_STEPS = 3;

  private long lastMicros = Long.MIN_VALUE;
  private boolean hasAdvanced;
  private boolean hasRestarted;
  private int stepsBack;

  void seek() {
    lastMicros = Long.MIN_VALUE;
    hasAdvanced = false;
  }

  void frame(long micros) {
    if (lastMicros != Long.MIN_VALUE && micros != lastMicros) {
      // mpv first reports where it meant to start, and then the key frame before that place.
      hasRestarted |= hasAdvanced && micros < lastMicros - RESTART_MICROS;
      hasAdvanced |= micros > lastMicros;
      stepsBack = micros < lastMicros ? stepsBack + 1 : 0;
    }
    lastMicros = micros;
  }

  boolean followsTheFile() {
    return !hasRestarted && stepsBack < REVERSE_STEPS;
  }
}

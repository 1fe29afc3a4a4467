package org.greenmetadata.mpv;

/**
 * Watches the timestamps of mpv's frames for a restart and for backward playback. In both cases a
 * timestamp no longer finds its frame's metadata. Times are in microseconds.
 */
final class TimestampMonitor {
  /** A step back by more than this, without a seek, means that the timestamps have restarted. */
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
      // After a seek, mpv reports the target and then the key frame before it. So a step back
      // counts as a restart only after a step forward.
      hasRestarted |= hasAdvanced && micros < lastMicros - RESTART_MICROS;
      hasAdvanced |= micros > lastMicros;
      stepsBack = micros < lastMicros ? stepsBack + 1 : 0;
    }
    lastMicros = micros;
  }

  boolean matchesFileTimes() {
    return !hasRestarted && stepsBack < REVERSE_STEPS;
  }
}

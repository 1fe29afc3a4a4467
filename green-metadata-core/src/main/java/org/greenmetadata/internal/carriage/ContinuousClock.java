package org.greenmetadata.internal.carriage;

/**
 * Turns a broadcast's timestamps, which wrap and restart, into times that only run on. The decoder
 * and the TS module both use it, so that a time means the same picture to both.
 */
public final class ContinuousClock {
  private final int bits;
  private final long reorderSlack;
  private boolean started;
  private boolean reordered;
  private long lastRawDts;
  private long lastDts;
  private long highestPts;
  private long step = 1;
  private int restarts;

  /** Creates a clock for timestamps of {@code bits} bits. */
  public ContinuousClock(int bits, long timescale) {
    this.bits = bits;
    this.reorderSlack = timescale / 4;
  }

  /** Takes the next picture in decoding order and returns its presentation time. */
  public long next(long rawPts, long rawDts) {
    long delay = difference(rawPts, rawDts);
    reordered |= delay != 0;
    long advance = difference(rawDts, lastRawDts);
    if (!started) {
      started = true;
      lastDts = (bits < 64 ? rawPts & ((1L << bits) - 1) : rawPts) - delay;
      highestPts = lastDts + delay;
    } else if (advance < (reordered ? 0 : -reorderSlack)) {
      // Without any DTS, a small step back is taken for a B-frame.
      restarts++;
      lastDts = Math.max(lastDts, highestPts - delay) + step;
    } else {
      step = advance > 0 ? advance : step;
      lastDts += advance;
    }
    lastRawDts = rawDts;
    highestPts = Math.max(highestPts, lastDts + delay);
    return lastDts + delay;
  }

  /** Returns the time of a timestamp near the latest picture's. */
  public long timeOf(long rawPts) {
    return started ? lastDts + difference(rawPts, lastRawDts) : rawPts;
  }

  /** Returns the latest picture's decoding time. */
  public long decodingTime() {
    return lastDts;
  }

  /** Returns when the last picture so far ends. */
  public long endTime() {
    return highestPts + step;
  }

  public int restarts() {
    return restarts;
  }

  public boolean started() {
    return started;
  }

  private long difference(long later, long earlier) {
    return ((later - earlier) << (64 - bits)) >> (64 - bits);
  }
}

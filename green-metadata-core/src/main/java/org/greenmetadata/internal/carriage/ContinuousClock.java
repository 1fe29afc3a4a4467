package org.greenmetadata.internal.carriage;

/**
 * Turns a broadcast's timestamps, which wrap and restart, into times that only run on. The decoder
 * and the TS module both use it, so that a time means the same picture to both.
 */
public final class ContinuousClock {
  /** No codec decodes more pictures than this before it shows one. */
  private static final int MAX_REORDERED = 64;

  private final int bits;
  private final long timescale;
  private boolean started;
  private boolean reordered;
  private long lastRawDts;
  private long lastDts;
  private long highestPts;
  private long step = 1;
  private long lastAdvance = Long.MAX_VALUE;
  private int sinceHighest;
  private int restarts;
  private int untimed;

  /** From decoding to showing, for the first picture since the last restart. */
  private long firstDelay;

  /** Creates a clock for timestamps of {@code bits} bits. */
  public ContinuousClock(int bits, long timescale) {
    this.bits = bits;
    this.timescale = timescale;
  }

  /**
   * Returns whether the next picture's timestamps contradict each other. One of them is damaged
   * then, and it counts as having none. Taken for a restart, it would move all later times off
   * their PTS.
   */
  public boolean isDamaged(long rawPts, long rawDts) {
    long delay = difference(rawPts, rawDts);
    if (delay < -timescale || !started) {
      return delay < -timescale;
    }
    long shown = timeOf(rawPts);
    boolean shownInTurn = shown >= lastDts && shown <= highestPts + timescale;
    long advance = difference(rawDts, lastRawDts);
    if (advance < 0) {
      return shownInTurn || delay > Math.max(10 * timescale, MAX_REORDERED * step);
    }
    // Some muxers always decode B-frames too late, so that alone proves nothing.
    return shownInTurn
        && delay < 0
        && untimed == 0
        && lastAdvance != Long.MAX_VALUE
        && advance > 2 * lastAdvance;
  }

  /** Takes a picture that has no timestamp. It still takes time. */
  public void skip() {
    untimed++;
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
      firstDelay = delay;
    } else if (advance < (reordered ? 0 : -timescale / 4)) {
      // Without any DTS, a small step back is taken for a B-frame.
      restarts++;
      // Placed by the PTS alone, because FFmpeg may invent a DTS where the stream has none.
      lastDts = endTime() - delay;
      firstDelay = delay;
    } else {
      if (advance > 0) {
        // A single long advance is a gap, not the length of a frame.
        long perPicture = Math.max(1, advance / (untimed + 1));
        step = Math.min(perPicture, lastAdvance);
        lastAdvance = perPicture;
      }
      lastDts += advance;
    }
    lastRawDts = rawDts;
    untimed = 0;
    // If later pictures never catch up with the highest PTS, it was damaged and is forgotten.
    if (lastDts + delay >= highestPts || ++sinceHighest > MAX_REORDERED) {
      highestPts = lastDts + delay;
      sinceHighest = 0;
    }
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
    return step
        + (untimed == 0 ? highestPts : Math.max(highestPts, lastDts + step * untimed + firstDelay));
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

package org.greenmetadata.internal.carriage;

/**
 * Turns the PTS and DTS of a broadcast's pictures, which wrap around and may restart at a splice,
 * into times that run on without a break. The decoder and the TS module both use this class, so
 * that a time means the same picture to both.
 */
public final class ContinuousClock {
  /** No codec decodes more pictures than this before it shows one. */
  private static final int MAX_REORDERED = 64;

  private final int bits;
  private final long timescale;
  private boolean started;

  /** Whether any picture has had a PTS other than its DTS. */
  private boolean reordered;

  private long lastRawDts;
  private long lastDts;
  private long highestPts;

  /** A picture's estimated duration in ticks. */
  private long pictureDuration = 1;

  /** The latest rise of the DTS in ticks a picture, or the maximum before the first rise. */
  private long lastAdvance = Long.MAX_VALUE;

  private int picturesSinceHighestPts;
  private int restarts;

  /** The number of pictures without a timestamp since the last one that had one. */
  private int untimed;

  /** PTS minus DTS of the first picture since the last restart. */
  private long firstDelay;

  /** Creates a clock for timestamps of {@code bits} bits. */
  public ContinuousClock(int bits, long timescale) {
    this.bits = bits;
    this.timescale = timescale;
  }

  /**
   * Returns whether the next picture's PTS and DTS contradict each other or the earlier pictures.
   * The caller then treats the picture as having no timestamp. If the damage were taken for a
   * restart, all later times would be shifted from their PTS.
   */
  public boolean isDamaged(long rawPts, long rawDts) {
    long delay = difference(rawPts, rawDts);
    if (delay < -timescale || !started) {
      return delay < -timescale;
    }
    long pts = timeOf(rawPts);
    boolean ptsFitsEarlierPictures = pts >= lastDts && pts <= highestPts + timescale;
    long advance = difference(rawDts, lastRawDts);
    if (advance < 0) {
      return ptsFitsEarlierPictures
          || delay > Math.max(10 * timescale, MAX_REORDERED * pictureDuration);
    }
    // Some muxers always give B-frames a DTS after their PTS, so that alone is no damage.
    return ptsFitsEarlierPictures
        && delay < 0
        && untimed == 0
        && lastAdvance != Long.MAX_VALUE
        && advance > 2 * lastAdvance;
  }

  /** Counts a picture that has no timestamp, so that its duration is not lost. */
  public void skip() {
    untimed++;
  }

  /** Takes the next picture in decoding order, and returns its continuous presentation time. */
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
      // A restart. In a stream without DTS, a small step back is a B-frame and does not get here.
      restarts++;
      // The picture is placed by its PTS, because FFmpeg may invent a DTS where there is none.
      lastDts = endTime() - delay;
      firstDelay = delay;
    } else {
      if (advance > 0) {
        // A single long advance is a gap, not the length of a frame.
        long perPicture = Math.max(1, advance / (untimed + 1));
        pictureDuration = Math.min(perPicture, lastAdvance);
        lastAdvance = perPicture;
      }
      lastDts += advance;
    }
    lastRawDts = rawDts;
    untimed = 0;
    // If later pictures never catch up with the highest PTS, it was damaged and is forgotten.
    if (lastDts + delay >= highestPts || ++picturesSinceHighestPts > MAX_REORDERED) {
      highestPts = lastDts + delay;
      picturesSinceHighestPts = 0;
    }
    return lastDts + delay;
  }

  /** Returns the continuous time of a raw PTS that lies near the latest picture's. */
  public long timeOf(long rawPts) {
    return started ? lastDts + difference(rawPts, lastRawDts) : rawPts;
  }

  /** Returns the latest picture's continuous decoding time. */
  public long decodingTime() {
    return lastDts;
  }

  /** Returns when the last picture so far ends. */
  public long endTime() {
    return pictureDuration
        + (untimed == 0
            ? highestPts
            : Math.max(highestPts, lastDts + pictureDuration * untimed + firstDelay));
  }

  /** Returns how often the timestamps have jumped back. */
  public int restarts() {
    return restarts;
  }

  public boolean started() {
    return started;
  }

  /** Subtracts two raw timestamps, allowing for a wrap between them. */
  private long difference(long later, long earlier) {
    return ((later - earlier) << (64 - bits)) >> (64 - bits);
  }
}

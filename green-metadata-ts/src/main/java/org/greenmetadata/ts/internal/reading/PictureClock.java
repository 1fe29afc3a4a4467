package org.greenmetadata.ts.internal.reading;

import org.greenmetadata.internal.carriage.ContinuousClock;
import org.greenmetadata.ts.internal.packets.Timestamps;

/** Puts a program's pictures on the continuous clock, on whichever PID they come. */
public final class PictureClock {
  public final ContinuousClock clock = new ContinuousClock(Timestamps.BITS, Timestamps.TIMESCALE);

  /** The latest timed picture's PTS as written, and on the continuous clock. */
  public long pts;

  public long time;

  long damagedStamps;

  private final PesHeaders headers = new PesHeaders();

  /**
   * Takes a packet of the video, and returns whether it completes the header of a timed picture.
   */
  public boolean push(byte[] bytes, int at) {
    return headers.push(bytes, at) && take(headers.pts, headers.dts);
  }

  /** Returns whether the next packet of the video may still have part of a header. */
  public boolean isInsideHeader() {
    return headers.isInsideHeader();
  }

  /** Takes the next picture's timestamps, and returns whether they give it a time. */
  boolean take(long rawPts, long rawDts) {
    if (rawPts == PesHeaders.NO_STAMP || clock.isDamaged(rawPts, rawDts)) {
      damagedStamps += rawPts == PesHeaders.NO_STAMP ? 0 : 1;
      clock.skip();
      return false;
    }
    pts = rawPts;
    time = clock.next(rawPts, rawDts);
    return true;
  }
}

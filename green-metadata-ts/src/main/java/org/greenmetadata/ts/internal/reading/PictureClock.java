package org.greenmetadata.ts.internal.reading;

import org.greenmetadata.internal.carriage.ContinuousClock;
import org.greenmetadata.ts.internal.packets.Timestamps;

/**
 * Turns the PES timestamps of a program's video into presentation times that run on where the
 * timestamps wrap or restart. The caller passes the video's packets, even if its PID changes.
 */
public final class PictureClock {
  public final ContinuousClock clock = new ContinuousClock(Timestamps.BITS, Timestamps.TIMESCALE);

  /** The PTS of the latest picture that has one, as written in the stream. */
  public long pts;

  /** That picture's presentation time in 90 kHz ticks on {@link #clock}. */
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

  /** Takes the next picture's timestamps, and returns false if they are absent or damaged. */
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

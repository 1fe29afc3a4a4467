package org.greenmetadata.ts.internal.reading;

import org.greenmetadata.internal.carriage.ContinuousClock;
import org.greenmetadata.ts.internal.packets.Packets;
import org.greenmetadata.ts.internal.packets.Timestamps;

/** Reads the timestamps of one video PID onto the continuous clock. */
public final class PictureHeaders {
  // The header of a PES packet.
  private static final int FLAGS_AT = 7;
  private static final int HAS_PTS = 0x80;
  private static final int HAS_DTS = 0x40;
  private static final int PTS_AT = 9;
  private static final int DTS_AT = PTS_AT + Timestamps.BYTES;
  private static final int HEADER_WITH_DTS = DTS_AT + Timestamps.BYTES;

  public final ContinuousClock clock = new ContinuousClock(Timestamps.BITS, Timestamps.TIMESCALE);

  /** The latest picture's PTS as written, and on the continuous clock. */
  public long pts;

  public long time;
  private final byte[] header = new byte[HEADER_WITH_DTS];
  private int length = HEADER_WITH_DTS;

  /** Returns whether the packet completes the header of a timed picture. */
  public boolean push(byte[] bytes, int at) {
    if (Packets.startsUnit(bytes, at)) {
      length = 0;
    }
    if (length == HEADER_WITH_DTS) {
      return false;
    }
    // A packet that is marked as damaged counts, because it moves the decoder's clock too.
    if (Packets.isScrambled(bytes, at)) {
      length = HEADER_WITH_DTS;
      return false;
    }
    int start = Packets.payloadStart(bytes, at);
    int count = Math.min(HEADER_WITH_DTS - length, at + Packets.SIZE - start);
    System.arraycopy(bytes, start, header, length, count);
    length += count;
    boolean hasDts = (header[FLAGS_AT] & HAS_DTS) != 0;
    if (length < (hasDts ? HEADER_WITH_DTS : DTS_AT)) {
      return false;
    }
    length = HEADER_WITH_DTS;
    if (!isVideoStart(header, 0) || (header[FLAGS_AT] & HAS_PTS) == 0) {
      return false;
    }
    long stamp = Timestamps.read(header, PTS_AT);
    long dts = hasDts ? Timestamps.read(header, DTS_AT) : stamp;
    if (clock.isDamaged(stamp, dts)) {
      return false;
    }
    pts = stamp;
    time = clock.next(pts, dts);
    return true;
  }

  /** Video has the stream IDs E0 to EF, and VC-1 and Dirac the extended one. */
  static boolean isVideoStart(byte[] bytes, int at) {
    return bytes[at] == 0
        && bytes[at + 1] == 0
        && bytes[at + 2] == 1
        && ((bytes[at + 3] & 0xF0) == 0xE0 || bytes[at + 3] == (byte) 0xFD);
  }
}

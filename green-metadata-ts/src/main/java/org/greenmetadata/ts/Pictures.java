package org.greenmetadata.ts;

import org.greenmetadata.internal.carriage.ContinuousClock;

/** Reads the timestamps of one video PID onto the continuous clock. */
final class Pictures {
  private static final int HEADER_WITH_DTS = 19;

  final ContinuousClock clock = new ContinuousClock(33, TsCodec.TIMESCALE);

  /** The latest picture's PTS as written, and on the continuous clock. */
  long pts;

  long time;
  private final byte[] header = new byte[HEADER_WITH_DTS];
  private int length = HEADER_WITH_DTS;

  /** Returns whether the packet completes the header of a timed picture. */
  boolean push(byte[] bytes, int at) {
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
    boolean hasDts = (header[7] & 0x40) != 0;
    if (length < (hasDts ? HEADER_WITH_DTS : 14)) {
      return false;
    }
    length = HEADER_WITH_DTS;
    if (!isVideoStart(header, 0) || header[7] >= 0) {
      return false;
    }
    long stamp = Packets.timestamp(header, 9);
    long dts = hasDts ? Packets.timestamp(header, 14) : stamp;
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

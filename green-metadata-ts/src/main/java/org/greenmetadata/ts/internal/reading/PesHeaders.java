package org.greenmetadata.ts.internal.reading;

import org.greenmetadata.ts.internal.packets.Packets;
import org.greenmetadata.ts.internal.packets.Timestamps;

/**
 * Reads the PTS and DTS from the PES headers of one video PID. A header may span transport packets.
 * Each PES packet counts as one picture.
 */
final class PesHeaders {
  static final long NO_STAMP = -1;

  private static final int MARKER_AT = 6;
  private static final int MARKER_MASK = 0xC0;
  private static final int MARKER = 0x80;
  private static final int FLAGS_AT = 7;
  private static final int HAS_PTS = 0x80;
  private static final int HAS_DTS = 0x40;
  private static final int DATA_LENGTH_AT = 8;
  private static final int PTS_AT = 9;
  private static final int DTS_AT = PTS_AT + Timestamps.BYTES;
  private static final int LONGEST = DTS_AT + Timestamps.BYTES;

  /** The latest header's PTS, or {@link #NO_STAMP}. */
  long pts = NO_STAMP;

  /** The latest header's DTS, or its PTS if it has no DTS. */
  long dts = NO_STAMP;

  private final byte[] header = new byte[LONGEST];
  private int length = LONGEST;

  boolean isInsideHeader() {
    return length < LONGEST;
  }

  /**
   * Takes the PID's next packet, and returns whether it completes a video PES header's timestamps.
   */
  boolean push(byte[] bytes, int at) {
    if (Packets.startsUnit(bytes, at)) {
      length = 0;
    }
    if (length == LONGEST || Packets.isScrambled(bytes, at)) {
      length = LONGEST;
      return false;
    }
    int start = Packets.payloadStart(bytes, at);
    int count = Math.min(LONGEST - length, at + Packets.SIZE - start);
    System.arraycopy(bytes, start, header, length, count);
    length += count;
    boolean hasPts = (header[FLAGS_AT] & HAS_PTS) != 0;
    boolean hasDts = (header[FLAGS_AT] & HAS_DTS) != 0;
    if (length < (!hasPts ? PTS_AT : hasDts ? LONGEST : DTS_AT)) {
      return false;
    }
    length = LONGEST;
    pts = hasPts ? Timestamps.read(header, PTS_AT) : NO_STAMP;
    dts = hasPts && hasDts ? Timestamps.read(header, DTS_AT) : pts;
    return isVideoStart(header, 0);
  }

  /** Returns where the coded video starts in a PES packet, or -1 if the header is not whole. */
  static int payloadStart(byte[] pes, int length) {
    int start =
        length >= PTS_AT && isVideoStart(pes, 0) ? PTS_AT + (pes[DATA_LENGTH_AT] & 0xFF) : -1;
    return start <= length ? start : -1;
  }

  /**
   * Returns the DTS, or else the PTS, of any PES header that a packet holds whole; else {@link
   * #NO_STAMP}.
   */
  static long decodingStamp(byte[] bytes, int at) {
    int start = Packets.payloadStart(bytes, at);
    if (!Packets.startsUnit(bytes, at)
        || Packets.isScrambled(bytes, at)
        || Packets.hasError(bytes, at)
        || start + LONGEST > at + Packets.SIZE
        || bytes[start] != 0
        || bytes[start + 1] != 0
        || bytes[start + 2] != 1
        || (bytes[start + MARKER_AT] & MARKER_MASK) != MARKER
        || (bytes[start + FLAGS_AT] & HAS_PTS) == 0) {
      return NO_STAMP;
    }
    return Timestamps.read(
        bytes, start + ((bytes[start + FLAGS_AT] & HAS_DTS) != 0 ? DTS_AT : PTS_AT));
  }

  /**
   * Returns whether a video PES packet starts here: stream_id E0 to EF, or FD for VC-1 and Dirac.
   */
  static boolean isVideoStart(byte[] bytes, int at) {
    return bytes[at] == 0
        && bytes[at + 1] == 0
        && bytes[at + 2] == 1
        && ((bytes[at + 3] & 0xF0) == 0xE0 || bytes[at + 3] == (byte) 0xFD);
  }
}

package org.greenmetadata.ts.internal.packets;

import java.nio.ByteBuffer;

/**
 * Reads and writes a 33-bit PTS or DTS of MPEG-2 Systems. Its five bytes hold a prefix of 4 bits,
 * then parts of 3, 15 and 15 bits, each followed by a marker bit.
 */
public final class Timestamps {
  public static final long TIMESCALE = 90_000;
  public static final int BITS = 33;
  public static final int BYTES = 5;

  private static final int PTS_PREFIX = 0b0010_0000;
  private static final int MARKER = 1;

  private Timestamps() {}

  public static long read(byte[] bytes, int at) {
    long high = (bytes[at] >> 1) & 0b111;
    long middle = Packets.bits(bytes, at + 1, 16) >> 1;
    long low = Packets.bits(bytes, at + 3, 16) >> 1;
    return (high << 30) | (middle << 15) | low;
  }

  static void putPts(ByteBuffer out, long pts) {
    out.put((byte) (PTS_PREFIX | (((pts >> 30) & 0b111) << 1) | MARKER));
    out.putShort((short) (((pts >> 15) << 1) | MARKER));
    out.putShort((short) ((pts << 1) | MARKER));
  }

  /**
   * Reduces a difference of timestamps modulo 2^33 to the value nearest zero, which undoes a wrap.
   */
  public static long signed(long ticks) {
    return (ticks << (64 - BITS)) >> (64 - BITS);
  }
}

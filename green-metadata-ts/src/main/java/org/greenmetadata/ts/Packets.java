package org.greenmetadata.ts;

import java.util.Arrays;

/** The fields of a transport packet whose sync byte is at {@code at}. */
final class Packets {
  static final int SIZE = 188;
  static final int SYNC = 0x47;
  static final int NULL_PID = 0x1FFF;

  private Packets() {}

  /** Reads the low bits of two bytes. */
  static int bits(byte[] bytes, int at, int count) {
    return ((bytes[at] << 8) | (bytes[at + 1] & 0xFF)) & ((1 << count) - 1);
  }

  static int pid(byte[] bytes, int at) {
    return bits(bytes, at + 1, 13);
  }

  static boolean startsUnit(byte[] bytes, int at) {
    return (bytes[at + 1] & 0x40) != 0;
  }

  static boolean hasError(byte[] bytes, int at) {
    return bytes[at + 1] < 0;
  }

  static boolean isScrambled(byte[] bytes, int at) {
    return (bytes[at + 3] & 0xC0) != 0;
  }

  /** Returns where the payload starts; the packet's end if it has none. */
  static int payloadStart(byte[] bytes, int at) {
    if ((bytes[at + 3] & 0x10) == 0) {
      return at + SIZE;
    }
    return (bytes[at + 3] & 0x20) == 0 ? at + 4 : at + Math.min(SIZE, 5 + (bytes[at + 4] & 0xFF));
  }

  static int adaptationFlags(byte[] bytes, int at) {
    return (bytes[at + 3] & 0x20) == 0 || bytes[at + 4] == 0 ? 0 : bytes[at + 5] & 0xFF;
  }

  /** Returns the PCR in 90 kHz ticks, or -1. */
  static long pcr(byte[] bytes, int at) {
    if ((adaptationFlags(bytes, at) & 0x10) == 0
        || (bytes[at + 4] & 0xFF) < 7
        || hasError(bytes, at)) {
      return -1;
    }
    return ((long) bits(bytes, at + 6, 16) << 17)
        | ((long) bits(bytes, at + 8, 16) << 1)
        | ((bytes[at + 10] >> 7) & 1);
  }

  /** Reads a five-byte PTS or DTS. */
  static long timestamp(byte[] bytes, int at) {
    return ((bytes[at] & 0x0EL) << 29)
        | ((bits(bytes, at + 1, 16) & ~1L) << 14)
        | (bits(bytes, at + 3, 16) >> 1);
  }

  /** Returns a packet whose payload is all stuffing. */
  static byte[] empty(int pid) {
    byte[] packet = new byte[SIZE];
    Arrays.fill(packet, (byte) 0xFF);
    packet[0] = SYNC;
    packet[1] = (byte) (pid >> 8);
    packet[2] = (byte) pid;
    packet[3] = 0x10;
    return packet;
  }
}

package org.greenmetadata.ts.internal.packets;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Reads and changes the header and adaptation field of an MPEG-2 transport packet in place. In
 * every method, {@code at} is the index of the packet's sync byte.
 */
public final class Packets {
  public static final int SIZE = 188;
  public static final int PID_COUNT = 1 << 13;
  public static final int PAT_PID = 0;
  public static final int NULL_PID = 0x1FFF;
  public static final int SYNC = 0x47;
  static final byte STUFFING = (byte) 0xFF;

  // In the second byte, before the PID.
  private static final int TRANSPORT_ERROR = 0x80;
  private static final int PAYLOAD_UNIT_START = 0x40;

  // In the fourth byte.
  private static final int SCRAMBLING_CONTROL = 0xC0;
  private static final int HAS_ADAPTATION_FIELD = 0x20;
  private static final int HAS_PAYLOAD = 0x10;
  private static final int CONTINUITY_COUNTER = 0x0F;

  // The adaptation field: its length, its flags, and the PCR if there is one.
  private static final int FIELD_LENGTH_AT = 4;
  private static final int FIELD_FLAGS_AT = 5;
  private static final int PCR_AT = 6;
  private static final int PCR_BYTES = 6;
  private static final int RANDOM_ACCESS = 0x40;
  private static final int HAS_PCR = 0x10;
  private static final int HAS_FIELDS_AFTER_PCR = 0x0F;

  private Packets() {}

  /** Returns the low {@code count} bits of the big-endian 16-bit value at {@code at}. */
  public static int bits(byte[] bytes, int at, int count) {
    return ((bytes[at] << 8) | (bytes[at + 1] & 0xFF)) & ((1 << count) - 1);
  }

  /**
   * Returns whether there is a sync byte, and a header that has a payload or an adaptation field.
   */
  static boolean isPlausible(byte[] bytes, int at) {
    return bytes[at] == SYNC && (bytes[at + 3] & (HAS_ADAPTATION_FIELD | HAS_PAYLOAD)) != 0;
  }

  /**
   * Counts up to {@code most} consecutive packets on a PID that only continue a payload: without a
   * unit start, an adaptation field, scrambling or an error flag.
   */
  public static int countContinuations(byte[] bytes, int at, int most, int pid) {
    int count = 0;
    while (count < most
        && bytes[at] == SYNC
        && bits(bytes, at + 1, 16) == pid
        && (bytes[at + 3] & 0xFF & ~CONTINUITY_COUNTER) == HAS_PAYLOAD) {
      count++;
      at += SIZE;
    }
    return count;
  }

  public static int pid(byte[] bytes, int at) {
    return bits(bytes, at + 1, 13);
  }

  public static boolean startsUnit(byte[] bytes, int at) {
    return (bytes[at + 1] & PAYLOAD_UNIT_START) != 0;
  }

  static void setStartsUnit(byte[] bytes, int at, boolean starts) {
    bytes[at + 1] =
        (byte) ((bytes[at + 1] & ~PAYLOAD_UNIT_START) | (starts ? PAYLOAD_UNIT_START : 0));
  }

  public static boolean hasError(byte[] bytes, int at) {
    return (bytes[at + 1] & TRANSPORT_ERROR) != 0;
  }

  public static boolean isScrambled(byte[] bytes, int at) {
    return (bytes[at + 3] & SCRAMBLING_CONTROL) != 0;
  }

  public static int counter(byte[] bytes, int at) {
    return bytes[at + 3] & CONTINUITY_COUNTER;
  }

  /** Sets the continuity counter to the low four bits of the value. */
  public static void setCounter(byte[] bytes, int at, int value) {
    bytes[at + 3] = (byte) ((bytes[at + 3] & ~CONTINUITY_COUNTER) | (value & CONTINUITY_COUNTER));
  }

  /** Returns where the payload starts; the packet's end if it has none. */
  public static int payloadStart(byte[] bytes, int at) {
    if ((bytes[at + 3] & HAS_PAYLOAD) == 0) {
      return at + SIZE;
    }
    return (bytes[at + 3] & HAS_ADAPTATION_FIELD) == 0
        ? at + FIELD_LENGTH_AT
        : at + Math.min(SIZE, FIELD_FLAGS_AT + fieldLength(bytes, at));
  }

  public static boolean isRandomAccess(byte[] bytes, int at) {
    return (fieldFlags(bytes, at) & RANDOM_ACCESS) != 0;
  }

  /**
   * Returns the PCR's base in 90 kHz ticks, or -1 if the packet has no PCR or is flagged as
   * damaged.
   */
  public static long pcr(byte[] bytes, int at) {
    if ((fieldFlags(bytes, at) & HAS_PCR) == 0
        || fieldLength(bytes, at) < 1 + PCR_BYTES
        || hasError(bytes, at)) {
      return -1;
    }
    long first32Bits =
        ((long) bits(bytes, at + PCR_AT, 16) << 16) | bits(bytes, at + PCR_AT + 2, 16);
    return (first32Bits << 1) | ((bytes[at + PCR_AT + 4] >> 7) & 1);
  }

  /** Gives the adaptation field's stuffing to the payload, and returns whether a field is left. */
  public static boolean trimAdaptationField(byte[] bytes, int at) {
    int flags = fieldFlags(bytes, at);
    if (flags == 0) {
      bytes[at + 3] &= ~HAS_ADAPTATION_FIELD;
    } else if ((flags & HAS_FIELDS_AFTER_PCR) == 0) {
      bytes[at + FIELD_LENGTH_AT] = (byte) ((flags & HAS_PCR) == 0 ? 1 : 1 + PCR_BYTES);
    }
    return flags != 0;
  }

  /**
   * Drops the payload of a packet that has an adaptation field, and stuffs the field to fill the
   * packet.
   */
  public static void removePayload(byte[] bytes, int at) {
    Arrays.fill(bytes, payloadStart(bytes, at), at + SIZE, STUFFING);
    setStartsUnit(bytes, at, false);
    bytes[at + 3] &= ~HAS_PAYLOAD;
    bytes[at + FIELD_LENGTH_AT] = (byte) (SIZE - FIELD_FLAGS_AT);
  }

  /** Returns a packet whose payload is all stuffing. */
  public static byte[] empty(int pid) {
    byte[] packet = new byte[SIZE];
    Arrays.fill(packet, STUFFING);
    return ByteBuffer.wrap(packet)
        .put((byte) SYNC)
        .putShort((short) pid)
        .put((byte) HAS_PAYLOAD)
        .array();
  }

  private static int fieldLength(byte[] bytes, int at) {
    return bytes[at + FIELD_LENGTH_AT] & 0xFF;
  }

  private static int fieldFlags(byte[] bytes, int at) {
    return (bytes[at + 3] & HAS_ADAPTATION_FIELD) == 0 || fieldLength(bytes, at) == 0
        ? 0
        : bytes[at + FIELD_FLAGS_AT] & 0xFF;
  }
}

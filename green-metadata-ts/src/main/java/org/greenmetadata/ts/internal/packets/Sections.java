package org.greenmetadata.ts.internal.packets;

import java.nio.ByteBuffer;

/** The fields that all sections of a transport stream share: the length and the MPEG-2 CRC-32. */
public final class Sections {
  /** table_id, four flags and section_length. */
  public static final int HEADER = 3;

  public static final int CRC = 4;

  private static final int POLYNOMIAL = 0x04C11DB7;
  private static final int[] CRC_TABLE = new int[256];

  static {
    for (int i = 0; i < 256; i++) {
      int crc = i << 24;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc << 1) ^ (crc < 0 ? POLYNOMIAL : 0);
      }
      CRC_TABLE[i] = crc;
    }
  }

  private Sections() {}

  static int size(byte[] bytes, int start) {
    return HEADER + Packets.bits(bytes, start + 1, 12);
  }

  /** Returns a table's current_next_indicator, which is false for a table sent ahead of its use. */
  public static boolean isCurrent(byte[] section) {
    return (section[5] & 1) != 0;
  }

  public static boolean isIntact(byte[] section) {
    return crc(section, section.length) == 0;
  }

  /** Fills in the length, and the CRC in the last four bytes. */
  static byte[] seal(byte[] section) {
    ByteBuffer buffer = ByteBuffer.wrap(section);
    buffer.putShort(1, (short) (((section[1] & 0xF0) << 8) | (section.length - HEADER)));
    buffer.putInt(section.length - CRC, crc(section, section.length - CRC));
    return section;
  }

  private static int crc(byte[] bytes, int length) {
    int crc = -1;
    for (int i = 0; i < length; i++) {
      crc = (crc << 8) ^ CRC_TABLE[(crc >>> 24) ^ (bytes[i] & 0xFF)];
    }
    return crc;
  }
}

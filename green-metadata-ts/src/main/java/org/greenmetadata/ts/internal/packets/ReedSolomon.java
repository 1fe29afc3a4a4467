package org.greenmetadata.ts.internal.packets;

import java.nio.ByteBuffer;

/**
 * Computes the 16 bytes of RS(204, 188) parity that DVB appends to a transport packet, over the
 * field of x^8 + x^4 + x^3 + x^2 + 1.
 */
public final class ReedSolomon {
  private static final int PARITY = 16;

  /** The product of (x + 2^i) for i from 0 to 15, highest power first. */
  private static final int[] GENERATOR = new int[PARITY + 1];

  static {
    GENERATOR[0] = 1;
    for (int i = 0, root = 1; i < PARITY; i++, root = multiply(root, 2)) {
      for (int j = i + 1; j > 0; j--) {
        GENERATOR[j] ^= multiply(GENERATOR[j - 1], root);
      }
    }
  }

  private ReedSolomon() {}

  public static byte[] parity(byte[] bytes, int at) {
    byte[] remainder = new byte[PARITY];
    for (int i = 0; i < Packets.SIZE; i++) {
      int feedback = (bytes[at + i] ^ remainder[0]) & 0xFF;
      for (int j = 0; j < PARITY; j++) {
        remainder[j] =
            (byte) ((j + 1 < PARITY ? remainder[j + 1] : 0) ^ multiply(feedback, GENERATOR[j + 1]));
      }
    }
    return remainder;
  }

  /**
   * Returns whether the packet is followed by its parity. Many 204-byte streams hold filler
   * instead.
   */
  public static boolean matches(byte[] bytes, int at) {
    return ByteBuffer.wrap(parity(bytes, at))
        .equals(ByteBuffer.wrap(bytes, at + Packets.SIZE, PARITY));
  }

  private static int multiply(int a, int b) {
    int product = 0;
    for (int bit = 7; bit >= 0; bit--) {
      product = (product << 1) ^ (product >= 0x80 ? 0x11D : 0) ^ (((b >> bit) & 1) * a);
    }
    return product;
  }
}

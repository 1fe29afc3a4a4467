package org.greenmetadata.ts.internal.packets;

/**
 * The three ways to store a transport packet: its 188 bytes alone, or with a prefix or a suffix.
 */
public enum Framing {
  PLAIN(0, 188),
  /** Blu-ray and camcorders put an arrival time in front. */
  TIMESTAMPED(4, 192),
  /** DVB puts Reed-Solomon parity behind. */
  PARITY(0, 204);

  /** The number of bytes before the sync byte. */
  public final int prefix;

  /** The bytes from one packet to the next. */
  public final int size;

  Framing(int prefix, int size) {
    this.prefix = prefix;
    this.size = size;
  }
}

package org.greenmetadata.ts.internal.packets;

/** What surrounds each packet. */
public enum Framing {
  PLAIN(0, 188),
  /** Blu-ray and camcorders put an arrival time in front. */
  TIMESTAMPED(4, 192),
  /** DVB puts Reed-Solomon parity behind. */
  PARITY(0, 204);

  public final int prefix;
  public final int size;

  Framing(int prefix, int size) {
    this.prefix = prefix;
    this.size = size;
  }
}

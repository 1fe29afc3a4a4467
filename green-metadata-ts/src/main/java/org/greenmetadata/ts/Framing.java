package org.greenmetadata.ts;

/** What surrounds each packet. */
enum Framing {
  PLAIN(0, 188),
  /** Blu-ray and camcorders put an arrival time in front. */
  TIMESTAMPED(4, 192),
  /** DVB puts Reed-Solomon parity behind. */
  PARITY(0, 204);

  final int prefix;
  final int size;

  Framing(int prefix, int size) {
    this.prefix = prefix;
    this.size = size;
  }
}

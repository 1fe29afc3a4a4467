package org.greenmetadata;

/**
 * A video's transfer function, which decides whether the video may be dimmed. The metadata does not
 * carry it, so a player takes it from its decoder.
 */
public enum Transfer {
  /** Standard dynamic range: the display's gamma applies. */
  SDR,
  /** High dynamic range by SMPTE ST 2084. Never dimmed. */
  PQ,
  /** Hybrid log-gamma high dynamic range. Never dimmed. */
  HLG
}

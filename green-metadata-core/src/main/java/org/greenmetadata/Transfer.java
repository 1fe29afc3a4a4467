package org.greenmetadata;

/** A video's transfer function, as far as dimming cares. The metadata itself does not carry it. */
public enum Transfer {
  /** Standard dynamic range: the display's gamma applies. */
  SDR,
  /** High dynamic range by SMPTE ST 2084. Never dimmed. */
  PQ,
  /** Hybrid log-gamma high dynamic range. Never dimmed. */
  HLG
}

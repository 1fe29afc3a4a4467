package org.greenmetadata.ts;

/** Whether a stream is padded to a constant rate, which it should then keep. */
enum NullUse {
  PADDED,
  UNPADDED,
  /** Unpadded until null packets show up. */
  LEARN;

  /** A few null packets only fill the last block of a file. */
  static boolean suggestsPadding(long nulls, long packets) {
    return nulls >= 32 || nulls * 20 > packets;
  }
}

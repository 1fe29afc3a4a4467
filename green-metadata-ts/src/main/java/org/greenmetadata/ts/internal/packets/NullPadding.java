package org.greenmetadata.ts.internal.packets;

/** Whether a stream is padded to a constant rate, which it should then keep. */
public enum NullPadding {
  PADDED,
  UNPADDED,
  /** Unpadded until null packets show up. */
  DETECT;

  /** A few null packets only fill the last block of a file. */
  public static boolean suggestsPadding(long nulls, long packets) {
    return nulls >= 32 || nulls * 20 > packets;
  }
}

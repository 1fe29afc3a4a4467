package org.greenmetadata.ts.internal.packets;

/**
 * Whether a transport stream is padded with null packets to a constant bit rate. Adding or removing
 * metadata must not change such a rate.
 */
public enum NullPadding {
  PADDED,
  UNPADDED,
  /** Not known in advance, as for a pipe: taken as unpadded until null packets show up. */
  DETECT;

  /** Returns whether this many null packets are more than the few that fill a file's last block. */
  public static boolean suggestsPadding(long nulls, long packets) {
    return nulls >= 32 || nulls * 20 > packets;
  }
}

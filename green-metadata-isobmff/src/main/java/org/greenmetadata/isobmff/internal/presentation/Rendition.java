package org.greenmetadata.isobmff.internal.presentation;

import org.greenmetadata.GreenMetadataException;

/** One encoding of the video: an HLS media playlist, or a DASH representation in one period. */
public final class Rendition {
  /** The rendition's name in messages. */
  public final String name;

  /** Its place among the videos of the master playlist or of the period, from 0. */
  public final int position;

  /** Whether the playlist or the manifest signals HDR. The pictures may be HDR without that. */
  public final boolean signalledHdr;

  public Rendition(String name, int position, boolean signalledHdr) {
    this.name = name;
    this.position = position;
    this.signalledHdr = signalledHdr;
  }

  /** Returns the same error with this rendition's name in front. */
  public GreenMetadataException blame(GreenMetadataException error) {
    GreenMetadataException blamed = new GreenMetadataException(name + ": " + error.getMessage());
    blamed.initCause(error);
    return blamed;
  }
}

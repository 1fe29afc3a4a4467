package org.greenmetadata.internal;

import org.greenmetadata.GreenMetadataException;

/** What a caller could supply to get past a refusal. It travels among the exception's causes. */
public enum Lack {
  CLEAR_VIDEO,
  FOLDER_FOR_ADDRESS;

  private static final class Marker extends Exception {
    private static final long serialVersionUID = 1L;
    private final Lack lack;

    Marker(Lack lack) {
      super(lack.name(), null, false, false);
      this.lack = lack;
    }
  }

  public GreenMetadataException refusal(String reason) {
    GreenMetadataException refusal = new GreenMetadataException(reason);
    refusal.initCause(new Marker(this));
    return refusal;
  }

  public boolean explains(Throwable error) {
    return error instanceof Marker marker
        ? marker.lack == this
        : error.getCause() != null && explains(error.getCause());
  }
}

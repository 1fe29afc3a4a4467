package org.greenmetadata.internal;

import org.greenmetadata.GreenMetadataException;

/**
 * An input that the caller could supply to get past a refusal. It travels among the exception's
 * causes, so that a program can name its own option for it.
 */
public enum MissingInput {
  /** The unencrypted video that a presentation was coded from, or its metadata. */
  CLEAR_VIDEO,
  /** The folder that holds the files below a server's address. */
  FOLDER_FOR_ADDRESS;

  private static final class Marker extends Exception {
    private static final long serialVersionUID = 1L;
    private final MissingInput missing;

    Marker(MissingInput missing) {
      super(missing.name(), null, false, false);
      this.missing = missing;
    }
  }

  /** Returns an exception that is marked as caused by this missing input. */
  public GreenMetadataException refusal(String reason) {
    GreenMetadataException refusal = new GreenMetadataException(reason);
    refusal.initCause(new Marker(this));
    return refusal;
  }

  /** Returns whether an error or any of its causes has this mark. */
  public boolean explains(Throwable error) {
    return error instanceof Marker marker
        ? marker.missing == this
        : error.getCause() != null && explains(error.getCause());
  }
}

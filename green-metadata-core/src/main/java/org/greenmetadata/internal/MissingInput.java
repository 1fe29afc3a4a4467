package org.greenmetadata.internal;

import org.greenmetadata.GreenMetadataException;

/**
 * Marks an error that the user can cure by supplying one more input. The mark is attached as the
 * exception's cause, so that a front end such as the CLI can add the name of its own option to the
 * message.
 */
public enum MissingInput {
  /**
   * The unencrypted video that an encrypted HLS or DASH presentation was made from, or that video's
   * metadata.
   */
  CLEAR_VIDEO,
  /** The local folder that holds the segments which a manifest names by a server's URL. */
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

  /**
   * Returns whether an error, or any of its causes, was made by this constant's {@link #refusal}.
   */
  public boolean explains(Throwable error) {
    return error instanceof Marker marker
        ? marker.missing == this
        : error.getCause() != null && explains(error.getCause());
  }
}

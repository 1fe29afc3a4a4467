package org.greenmetadata.client.internal;

import java.io.IOException;

/**
 * A download that has failed. {@link #getCause} is always null, because the exceptions of a network
 * stack quote addresses with their tokens.
 */
public final class DownloadException extends IOException {
  private static final long serialVersionUID = 1L;

  /** What a caller can do about the failure. */
  public enum Kind {
    /** The server has no such file. */
    MISSING,
    /** The server refuses the request; some say this of a missing file too. */
    FORBIDDEN,
    /** The file changed between two requests, so reading it again from its start may work. */
    CHANGED,
    /** Asking again may work, as after a timeout or a status 503. */
    TRANSIENT,
    /** Asking again is of no use. */
    PERMANENT
  }

  private final Kind kind;

  DownloadException(Kind kind, String message) {
    super(message);
    this.kind = kind;
  }

  public Kind kind() {
    return kind;
  }
}

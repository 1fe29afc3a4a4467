package org.greenmetadata.service;

/**
 * Ends a request with an HTTP error status. The client gets the message, so the message must never
 * contain a path of the server.
 */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  final int status;

  Refusal(int status, String cause) {
    super(cause, null, false, false);
    this.status = status;
  }
}

package org.greenmetadata.service;

/** A request that gets an error status and a cause, which never holds a path of the server. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  final int status;

  Refusal(int status, String cause) {
    super(cause, null, false, false);
    this.status = status;
  }
}

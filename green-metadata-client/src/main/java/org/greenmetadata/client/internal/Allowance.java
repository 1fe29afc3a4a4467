package org.greenmetadata.client.internal;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import org.greenmetadata.client.internal.DownloadException.Kind;

/**
 * Limits the bytes and the time of all downloads for one video. Only time spent waiting for the
 * network counts, and each byte received adds to the time left. So a large download can finish, but
 * a very slow one fails.
 */
public final class Allowance {
  private static final long SLOWEST_BYTES_PER_SECOND = 8 << 10;
  private static final double NANOS_PER_BYTE = 1e9 / SLOWEST_BYTES_PER_SECOND;

  private final long maxBytes;
  private final long maxUnwantedBytes;
  private final long maxNanos;
  private long bytes;
  private long unwantedBytes;
  private double nanosLeft;

  /**
   * Creates an allowance.
   *
   * @param maxBytes all that may be downloaded, counted after decompression
   * @param maxUnwantedBytes how much of that may be read only because a server ignores {@code
   *     Range}
   * @param time how far the downloads may fall behind a rate of 8 KiB/s
   */
  public Allowance(long maxBytes, long maxUnwantedBytes, Duration time) {
    this.maxBytes = maxBytes;
    this.maxUnwantedBytes = maxUnwantedBytes;
    this.maxNanos = time.toNanos();
    this.nanosLeft = (double) maxNanos;
  }

  /** Returns an allowance for downloading the video itself: any number of bytes, but not slowly. */
  public static Allowance forMedia() {
    return new Allowance(Long.MAX_VALUE, Long.MAX_VALUE, Duration.ofMinutes(1));
  }

  /** Counts one wait for the network, which began at a {@link System#nanoTime}. */
  synchronized void spend(long startNanos, int received) throws IOException {
    if (Thread.currentThread().isInterrupted()) {
      throw new InterruptedIOException("the download was cancelled");
    }
    bytes += received;
    double earned = received * NANOS_PER_BYTE - (System.nanoTime() - startNanos);
    nanosLeft = Math.min((double) maxNanos, nanosLeft + earned);
    checkRoomFor(0);
    if (nanosLeft < 0) {
      throw new DownloadException(Kind.PERMANENT, "the server is too slow");
    }
  }

  /** Counts the wait for a response's headers. The next {@link #spend} fails if it was too long. */
  synchronized void spendOnRequest(long startNanos) {
    nanosLeft -= (double) (System.nanoTime() - startNanos);
  }

  /** Refuses a download whose size is known before it starts. */
  synchronized void checkRoomFor(long more) throws DownloadException {
    if (more > maxBytes - bytes) {
      throw new DownloadException(
          Kind.PERMANENT, "the download would take more than " + (maxBytes >> 20) + " MiB");
    }
  }

  /** Counts bytes that were read only to reach later ones, because the server ignores ranges. */
  synchronized void spendUnwanted(long count) throws DownloadException {
    checkUnwanted(count);
    unwantedBytes += count;
  }

  /** Throws if this many more unwanted bytes would exceed their limit. */
  synchronized void checkUnwanted(long count) throws DownloadException {
    if (count > maxUnwantedBytes - unwantedBytes) {
      throw new DownloadException(
          Kind.PERMANENT,
          "the server does not send byte ranges, so the video would be downloaded twice");
    }
  }
}

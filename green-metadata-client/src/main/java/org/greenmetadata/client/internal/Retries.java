package org.greenmetadata.client.internal;

import java.io.InterruptedIOException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.OptionalLong;
import org.greenmetadata.client.Fetcher.Response;
import org.greenmetadata.client.internal.DownloadException.Kind;

/** Decides whether to send a request again, and pauses before that. */
final class Retries {
  private static final int ATTEMPTS = 3;
  private static final long FIRST_PAUSE_MILLIS = 250;

  /** Keeps a server that always sends {@code Retry-After: 0} from being asked in a tight loop. */
  private static final long SHORTEST_WAIT_MILLIS = 1000;

  private static final long WAIT_WITHOUT_HEADER_MILLIS = 2000;

  private long waitMillisLeft;
  private int failures;

  /** Takes the total time that a server may ask for with {@code Retry-After}. */
  Retries(Duration maxWait) {
    waitMillisLeft = maxWait.toMillis();
  }

  /**
   * Pauses before the next attempt. Throws the failure instead if it is not transient, or if the
   * attempts are used up.
   */
  void after(DownloadException failure) throws DownloadException, InterruptedIOException {
    if (failure.kind() != Kind.TRANSIENT || ++failures == ATTEMPTS) {
      throw failure;
    }
    sleep(FIRST_PAUSE_MILLIS << (failures - 1));
  }

  /** Forgets the failures so far, because the download has since got further. */
  void reset() {
    failures = 0;
  }

  /**
   * Waits as a server has asked, and returns true. Returns false at once if the waits would add up
   * to more than the limit.
   */
  boolean await(long millis) throws InterruptedIOException {
    if (millis > waitMillisLeft) {
      return false;
    }
    waitMillisLeft -= millis;
    reset();
    sleep(millis);
    return true;
  }

  /**
   * Returns the milliseconds to wait after a status 202, or after a 429 or 503 with {@code
   * Retry-After}. Returns an empty value for any other response.
   */
  static OptionalLong waitAskedBy(Response response) {
    String retryAfter = response.header("Retry-After").orElse("");
    int status = response.status();
    if (status != 202 && (retryAfter.isEmpty() || (status != 429 && status != 503))) {
      return OptionalLong.empty();
    }
    return OptionalLong.of(Math.max(SHORTEST_WAIT_MILLIS, millisOf(retryAfter)));
  }

  private static long millisOf(String retryAfter) {
    if (retryAfter.matches("\\d+")) {
      return retryAfter.length() > 9 ? Long.MAX_VALUE : 1000 * Long.parseLong(retryAfter);
    }
    try {
      Instant date = DateTimeFormatter.RFC_1123_DATE_TIME.parse(retryAfter, Instant::from);
      return date.toEpochMilli() - System.currentTimeMillis();
    } catch (DateTimeParseException missingOrMalformed) {
      return WAIT_WITHOUT_HEADER_MILLIS;
    }
  }

  private static void sleep(long millis) throws InterruptedIOException {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the download was cancelled");
    }
  }
}

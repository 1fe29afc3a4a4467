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

  /** A server that says "at once" each time would otherwise be asked in a tight loop. */
  private static final long SHORTEST_WAIT_MILLIS = 1000;

  private static final long WAIT_WITHOUT_HEADER_MILLIS = 2000;

  private long waitMillisLeft;
  private int failures;

  /** Takes the total time that a server may ask for with {@code Retry-After}. */
  Retries(Duration maxWait) {
    waitMillisLeft = maxWait.toMillis();
  }

  /** Pauses after a failure that may be passing, and throws any other, or the third. */
  void after(DownloadException failure) throws DownloadException, InterruptedIOException {
    if (failure.kind() != Kind.PASSING || ++failures == ATTEMPTS) {
      throw failure;
    }
    sleep(FIRST_PAUSE_MILLIS << (failures - 1));
  }

  /** Forgets the failures so far, because the download has since got further. */
  void reset() {
    failures = 0;
  }

  /** Waits as a server has asked, unless that takes too long, and returns whether it has. */
  boolean await(long millis) throws InterruptedIOException {
    if (millis > waitMillisLeft) {
      return false;
    }
    waitMillisLeft -= millis;
    reset();
    sleep(millis);
    return true;
  }

  /** Returns the milliseconds to wait, if a response says "not yet" or "not now". */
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

package org.greenmetadata.client.internal;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.greenmetadata.client.Fetcher.Response;
import org.greenmetadata.client.internal.DownloadException.Kind;
import org.jspecify.annotations.Nullable;

/** The body of a response with the status 200, 206 or 416, as bytes at known places in a file. */
final class Transfer implements AutoCloseable {
  static final long UNKNOWN = -1;

  private static final Pattern CONTENT_RANGE =
      Pattern.compile("(?i)bytes[ =]*(?:(\\d{1,18})-(\\d{1,18})|\\*)/(?:(\\d{1,18})|\\*)");

  /** The address that answered, after redirects. */
  final URI address;

  /** Whether the server has sent a range, and not the whole file. */
  final boolean isRange;

  /** The size of the whole file, or {@link #UNKNOWN}. */
  final long fileSize;

  /** The response's validators, which are empty where it has none. */
  final String entityTag;

  final String lastModified;

  private final Response response;
  private final Allowance allowance;
  private final boolean isGzip;

  /** The place in the file after the body's last byte, or {@link #UNKNOWN}. */
  private final long endPosition;

  private @Nullable InputStream body;
  private long position;

  /** Reads the headers of the response to a request for the bytes from {@code wantedStart} on. */
  Transfer(Response response, long wantedStart, Allowance allowance) throws DownloadException {
    this.response = response;
    this.allowance = allowance;
    address = response.address();
    isRange = response.status() != 200;
    isGzip = isGzip(response);
    // A compressing server marks the file's tag as weak, or gives the compressed body its own.
    entityTag = isGzip ? "" : response.header("ETag").orElse("").replaceFirst("^W/", "");
    lastModified = response.header("Last-Modified").orElse("");
    Matcher range = CONTENT_RANGE.matcher(response.header("Content-Range").orElse(""));
    boolean hasRange = range.matches();
    if (response.status() == 416) {
      fileSize = hasRange ? number(range.group(3)) : wantedStart == 0 ? 0 : UNKNOWN;
      position = wantedStart;
      endPosition = wantedStart;
    } else if (isRange) {
      position = hasRange ? number(range.group(1)) : UNKNOWN;
      endPosition = hasRange ? number(range.group(2)) + 1 : UNKNOWN;
      fileSize = hasRange ? number(range.group(3)) : UNKNOWN;
      if (position == UNKNOWN
          || position > wantedStart
          || endPosition <= wantedStart
          || (fileSize != UNKNOWN && endPosition > fileSize)) {
        throw new DownloadException(
            Kind.PERMANENT, "the server sent another byte range than was asked for");
      }
    } else {
      fileSize = isGzip ? UNKNOWN : number(response.header("Content-Length").orElse(null));
      endPosition = fileSize;
    }
  }

  /** Returns whether a response is compressed, and refuses every encoding but gzip. */
  static boolean isGzip(Response response) throws DownloadException {
    String encoding = response.header("Content-Encoding").orElse("").toLowerCase(Locale.ROOT);
    if (encoding.matches("br|deflate|zstd|compress|.*,.*")) {
      throw new DownloadException(
          Kind.PERMANENT, "the server compresses with another method than gzip, unasked");
    }
    return encoding.endsWith("gzip");
  }

  /** Returns the place in the file of the next byte. */
  long position() {
    return position;
  }

  boolean isFinished() {
    return position == endPosition;
  }

  /**
   * Fills a buffer as far as the body goes, and returns the number of bytes, or -1 at the end.
   *
   * @throws EOFException if the body is shorter than its headers say
   */
  int read(byte[] buffer) throws IOException {
    int wanted =
        endPosition == UNKNOWN
            ? buffer.length
            : (int) Math.min(buffer.length, endPosition - position);
    int filled = 0;
    while (filled < wanted) {
      int count = readOnce(buffer, filled, wanted - filled);
      if (count < 0 && endPosition != UNKNOWN) {
        throw new EOFException();
      }
      if (count < 0) {
        break;
      }
      filled += count;
    }
    position += filled;
    return filled == 0 ? -1 : filled;
  }

  private int readOnce(byte[] buffer, int offset, int length) throws IOException {
    long start = System.nanoTime();
    int count = 0;
    try {
      if (body == null) {
        body = isGzip ? new GZIPInputStream(response.body()) : response.body();
      }
      count = body.read(buffer, offset, length);
      return count;
    } finally {
      allowance.spend(start, Math.max(0, count));
    }
  }

  @Override
  public void close() {
    try {
      (body == null ? response.body() : body).close();
    } catch (IOException lostConnection) {
      // The bytes that were read are good, and no more are wanted.
    }
  }

  private static long number(@Nullable String digits) {
    return digits != null && digits.matches("\\d{1,18}") ? Long.parseLong(digits) : UNKNOWN;
  }
}

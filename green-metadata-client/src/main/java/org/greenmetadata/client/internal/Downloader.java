package org.greenmetadata.client.internal;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.MalformedURLException;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.client.Fetcher;
import org.greenmetadata.client.Fetcher.Response;
import org.greenmetadata.client.internal.DownloadException.Kind;
import org.greenmetadata.internal.Carriage;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.internal.Text;
import org.greenmetadata.ts.TsFile;

/**
 * Sends the requests for an address that a user has given, and for the files that belong to it. It
 * follows redirects, retries transient failures, and sends the user's headers only to that
 * address's origin. An error's message names the file that failed, unless it is the file at the
 * user's address.
 */
public final class Downloader {
  /** In place of a range's end: a request without {@code Range}, which may be compressed. */
  static final long WHOLE_FILE = -1;

  static final int BUFFER_BYTES = 1 << 14;

  private static final int MAX_REDIRECTS = 10;
  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
  private static final Set<Integer> TRANSIENT_STATUSES = Set.of(408, 429, 500, 502, 503, 504);

  /** A whole file, and the address after redirects that its references are relative to. */
  @SuppressWarnings("ArrayRecordComponent") // It only carries the two values to the caller.
  public record Document(URI address, byte[] bytes) {}

  final Allowance allowance;
  private final Fetcher fetcher;
  private final URI userAddress;
  private final RequestHeaders headers;
  private final Duration maxWait;

  /** Creates a downloader that waits up to half a minute where a server asks it to. */
  public Downloader(Fetcher fetcher, URI userAddress, RequestHeaders headers, Allowance allowance) {
    this(fetcher, userAddress, headers, allowance, Duration.ofSeconds(30));
  }

  private Downloader(
      Fetcher fetcher,
      URI userAddress,
      RequestHeaders headers,
      Allowance allowance,
      Duration maxWait) {
    this.fetcher = fetcher;
    this.userAddress = userAddress;
    this.headers = headers.withUserOf(userAddress);
    this.allowance = allowance;
    this.maxWait = maxWait;
  }

  /** Returns a downloader that follows the status 202 and {@code Retry-After} for this long. */
  public Downloader waitingUpTo(Duration wait) {
    return new Downloader(fetcher, userAddress, headers, allowance, wait);
  }

  /** Returns a file that is fetched by ranges, as far as it is read. Nothing is sent yet. */
  public RemoteFile open(URI address, BlockStore store) {
    return new RemoteFile(this, address, store);
  }

  /** Downloads a whole playlist, manifest or metadata file into memory. */
  public Document get(URI address) throws IOException {
    Retries retries = newRetries();
    while (true) {
      try (Transfer transfer = request(address, 0, WHOLE_FILE, retries)) {
        return new Document(transfer.address, readAll(transfer));
      } catch (IOException e) {
        // A playlist may be made anew for each request, so a broken download starts again.
        retries.after(failure(address, e));
      }
    }
  }

  Retries newRetries() {
    return new Retries(maxWait);
  }

  /**
   * Asks for the bytes from {@code start} up to {@code end}, and waits while the server says to.
   */
  Transfer request(URI address, long start, long end, Retries retries) throws IOException {
    while (true) {
      Response response = followRedirects(address, start, end);
      OptionalLong wait = Retries.waitAskedBy(response);
      int status = response.status();
      boolean isRange = end != WHOLE_FILE && (status == 206 || status == 416);
      try {
        if (status == 200 || (isRange && !Transfer.isGzip(response))) {
          return new Transfer(response, start, allowance);
        }
      } catch (DownloadException e) {
        response.close();
        throw e;
      }
      response.close();
      if (isRange) {
        // A range of a compressed body cannot be decompressed by itself.
        return request(address, 0, WHOLE_FILE, retries);
      }
      if (!wait.isPresent()) {
        throw refusal(status);
      }
      if (!retries.await(wait.getAsLong())) {
        throw new DownloadException(
            Kind.PERMANENT, "the server answered " + status + ", and is not ready in time");
      }
    }
  }

  /**
   * Converts an error to one whose message is a single line without a query or token, and whose
   * kind says whether to retry.
   */
  DownloadException failure(URI address, IOException error) throws InterruptedIOException {
    if (error instanceof InterruptedIOException interrupted
        && Thread.currentThread().isInterrupted()) {
      throw interrupted;
    }
    DownloadException known = error instanceof DownloadException own ? own : describe(error);
    return address.equals(userAddress)
        ? known
        : new DownloadException(known.kind(), Addresses.name(address) + ": " + known.getMessage());
  }

  private Response followRedirects(URI address, long start, long end) throws IOException {
    URI next = address;
    for (int redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      Response response = send(next, start, end);
      String location = response.header("Location").orElse(null);
      if (location == null || !REDIRECTS.contains(response.status())) {
        return response;
      }
      response.close();
      URI target = Addresses.resolve(response.address(), location);
      if (Addresses.originOf(next).startsWith("https:")
          && Addresses.originOf(target).startsWith("http:")) {
        throw new DownloadException(Kind.PERMANENT, "the server redirects from https to http");
      }
      next = target;
    }
    throw new DownloadException(
        Kind.PERMANENT, "the server redirects more than " + MAX_REDIRECTS + " times");
  }

  private Response send(URI address, long start, long end) throws IOException {
    Map<String, String> request = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    boolean isUserOrigin = Addresses.originOf(address).equals(Addresses.originOf(userAddress));
    (isUserOrigin ? headers : RequestHeaders.NONE).withUserOf(address).addTo(request);
    request.put("Accept-Encoding", end == WHOLE_FILE ? "gzip" : "identity");
    if (end != WHOLE_FILE) {
      request.put("Range", "bytes=" + start + "-" + (end == Long.MAX_VALUE ? "" : end - 1));
    }
    // Throws before the request is sent if the thread is interrupted or the time has run out.
    allowance.spend(System.nanoTime(), 0);
    long sent = System.nanoTime();
    try {
      return fetcher.get(Addresses.withoutCredentials(address), request);
    } finally {
      allowance.spendOnRequest(sent);
    }
  }

  private byte[] readAll(Transfer transfer) throws IOException {
    allowance.checkRoomFor(transfer.fileSize);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    byte[] buffer = new byte[BUFFER_BYTES];
    for (int count = 0; count >= 0; count = transfer.read(buffer)) {
      // A live channel's address may look like a playlist's, and its stream never ends.
      if (bytes.size() == 0
          && count == BUFFER_BYTES
          && Carriage.of(buffer, TsFile::recognizes) == Carriage.TS) {
        throw new DownloadException(
            Kind.PERMANENT, "the server sent a transport stream in its place");
      }
      bytes.write(buffer, 0, count);
      if (Math.max(transfer.fileSize, bytes.size()) > Limits.MAX_TEXT_BYTES) {
        throw new DownloadException(
            Kind.PERMANENT, "it has more than " + (Limits.MAX_TEXT_BYTES >> 20) + " MiB");
      }
    }
    return bytes.toByteArray();
  }

  private static DownloadException refusal(int status) {
    String answer =
        status < 100 ? "the server does not speak HTTP" : "the server answered " + status;
    if (status == 404 || status == 410) {
      return new DownloadException(Kind.MISSING, answer + ": no such file");
    }
    if (status == 401 || status == 403) {
      return new DownloadException(Kind.FORBIDDEN, answer + ": access is refused");
    }
    return new DownloadException(
        TRANSIENT_STATUSES.contains(status) ? Kind.TRANSIENT : Kind.PERMANENT, answer);
  }

  private DownloadException describe(IOException error) {
    for (Throwable cause = error; cause != null; cause = cause.getCause()) {
      if (cause instanceof CertificateException || cause instanceof SSLPeerUnverifiedException) {
        return new DownloadException(Kind.PERMANENT, "the server's certificate is not trusted");
      }
      if (cause instanceof UnknownHostException) {
        return new DownloadException(Kind.TRANSIENT, "the server's name is not known");
      }
      if (cause instanceof ConnectException) {
        return new DownloadException(Kind.TRANSIENT, "the server cannot be reached");
      }
      if (cause instanceof SocketTimeoutException) {
        return new DownloadException(Kind.TRANSIENT, "the server has stopped answering");
      }
    }
    String detail =
        Text.oneLine(
            headers.redact(Objects.toString(error.getMessage(), error.getClass().getSimpleName())));
    if (error instanceof GreenMetadataException || error instanceof MalformedURLException) {
      return new DownloadException(Kind.PERMANENT, detail);
    }
    return new DownloadException(
        Kind.TRANSIENT,
        error instanceof EOFException
            ? "the download broke off"
            : "the download failed: " + detail);
  }
}

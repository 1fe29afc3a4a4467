package org.greenmetadata.client;

import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.HttpURLConnection;
import java.net.MalformedURLException;
import java.net.Proxy;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.URL;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.greenmetadata.client.internal.Addresses;

/** Fetches with {@link HttpURLConnection}, the one HTTP client that both Java and Android have. */
final class UrlConnectionFetcher implements Fetcher {
  /** How long a server may send nothing before a request fails. */
  private final int silenceMillis;

  UrlConnectionFetcher(Duration silence) {
    if (silence.compareTo(Duration.ofMillis(1)) < 0 || silence.compareTo(Duration.ofHours(1)) > 0) {
      throw new IllegalArgumentException("the timeout must be 1 ms to an hour, not " + silence);
    }
    silenceMillis = (int) silence.toMillis();
  }

  @Override
  public Response get(URI address, Map<String, String> headers) throws IOException {
    if (!Addresses.isHttp(address)) {
      throw new MalformedURLException("only http and https addresses can be fetched");
    }
    URL url = URI.create(address.toASCIIString()).toURL();
    Optional<Proxy> proxy = ProxyVariables.proxyFor(address, System.getenv());
    HttpURLConnection connection =
        (HttpURLConnection)
            (proxy.isPresent() ? url.openConnection(proxy.get()) : url.openConnection());
    connection.setInstanceFollowRedirects(false);
    connection.setUseCaches(false);
    connection.setConnectTimeout(silenceMillis);
    connection.setReadTimeout(silenceMillis);
    connection.setRequestProperty("Accept", "*/*");
    connection.setRequestProperty("User-Agent", "greenmeta");
    headers.forEach(connection::setRequestProperty);
    int status = awaitStatus(connection);
    InputStream body = status < 400 ? connection.getInputStream() : connection.getErrorStream();
    return new Response(
        address,
        status,
        connection.getHeaderFields(),
        new Body(connection, body == null ? new ByteArrayInputStream(new byte[0]) : body));
  }

  /**
   * Connects on another thread. A connection's own timeouts cover neither a name look-up nor
   * headers that arrive a byte at a time, and it ignores interrupts.
   */
  private int awaitStatus(HttpURLConnection connection) throws IOException {
    CompletableFuture<Integer> status = new CompletableFuture<>();
    Thread connecting =
        new Thread(
            () -> {
              try {
                if (!status.complete(connection.getResponseCode())) {
                  connection.disconnect();
                }
              } catch (IOException | RuntimeException e) {
                status.completeExceptionally(e);
              }
            },
            "green-metadata-connect");
    connecting.setDaemon(true);
    connecting.start();
    try {
      return status.get(2L * silenceMillis, TimeUnit.MILLISECONDS);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof IOException cause
          ? cause
          : new MalformedURLException("the address or a header is not valid");
    } catch (TimeoutException e) {
      abandon(connection, status);
      throw new SocketTimeoutException();
    } catch (InterruptedException e) {
      abandon(connection, status);
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the request was cancelled");
    }
  }

  private static void abandon(HttpURLConnection connection, CompletableFuture<Integer> status) {
    status.cancel(false);
    connection.disconnect();
  }

  /** A response's body. Read to its end, it leaves the connection open for the next request. */
  private static final class Body extends FilterInputStream {
    private final HttpURLConnection connection;
    private long unread;

    Body(HttpURLConnection connection, InputStream body) {
      super(body);
      this.connection = connection;
      long length = connection.getContentLengthLong();
      unread = length < 0 ? Long.MAX_VALUE : length;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      int count = in.read(bytes, offset, length);
      unread = count < 0 ? 0 : unread - count;
      return count;
    }

    @Override
    public void close() throws IOException {
      if (unread == 0) {
        in.close();
      } else {
        // Closing the stream would go on downloading, in the hope of using the connection again.
        connection.disconnect();
      }
    }
  }
}

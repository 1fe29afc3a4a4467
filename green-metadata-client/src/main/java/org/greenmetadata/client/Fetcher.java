package org.greenmetadata.client;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Sends one HTTP GET request. Implement it to use a player's own network stack.
 *
 * <p>A fetcher need do nothing else: the client follows redirects, decompresses, retries and bounds
 * the download. A fetcher should time out a silent connection, and should not cache a 202 answer,
 * which means that the metadata is not ready yet. A fetcher that follows redirects itself must also
 * keep the request's headers, which may hold a token, from other origins.
 */
@FunctionalInterface
public interface Fetcher {
  /**
   * Sends a request, and returns when the response's headers have arrived.
   *
   * @param address what to fetch
   * @param headers the request's headers, such as {@code Range}
   * @return the response, whatever its status
   * @throws IOException if no response arrives
   */
  Response get(URI address, Map<String, String> headers) throws IOException;

  /** {@return the fetcher for HTTP and HTTPS, which gives up after ten seconds of silence} */
  static Fetcher http() {
    return http(Duration.ofSeconds(10));
  }

  /**
   * Returns a fetcher for HTTP and HTTPS. It trusts the platform's certificates, and uses the proxy
   * of the variables {@code http_proxy}, {@code https_proxy} and {@code no_proxy}, or else the
   * platform's.
   *
   * @param silence how long a server may send nothing, from 1 ms to an hour
   * @return the fetcher, which is thread-safe
   * @throws IllegalArgumentException if the duration is out of range
   */
  static Fetcher http(Duration silence) {
    return new UrlConnectionFetcher(silence);
  }

  /** A server's response, with its body still unread. */
  final class Response implements Closeable {
    private final URI address;
    private final int status;
    private final Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final InputStream body;

    /**
     * Creates a response.
     *
     * @param address the address that answered, after any redirects that the fetcher has followed
     * @param status the HTTP status code
     * @param headers the response's headers; a null name, as for a status line, is ignored
     * @param body the body as it was sent; closing it must release the connection
     */
    public Response(URI address, int status, Map<String, List<String>> headers, InputStream body) {
      this.address = address;
      this.status = status;
      this.body = body;
      headers.forEach(
          (name, values) -> {
            if (name != null && !values.isEmpty()) {
              this.headers.put(name, values.get(0).trim());
            }
          });
    }

    /** {@return the address that answered} */
    public URI address() {
      return address;
    }

    /** {@return the HTTP status code} */
    public int status() {
      return status;
    }

    /**
     * Looks up a header.
     *
     * @param name the header's name, in any case
     * @return its first value, if the response has the header
     */
    public Optional<String> header(String name) {
      return Optional.ofNullable(headers.get(name));
    }

    /** {@return the body} */
    public InputStream body() {
      return body;
    }

    /**
     * Releases the connection.
     *
     * @throws IOException if closing the body fails
     */
    @Override
    public void close() throws IOException {
      body.close();
    }
  }
}

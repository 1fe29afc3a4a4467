package org.greenmetadata.media3;

import android.net.Uri;
import androidx.media3.common.C;
import androidx.media3.datasource.DataSource;
import androidx.media3.datasource.DataSourceException;
import androidx.media3.datasource.DataSourceUtil;
import androidx.media3.datasource.DataSpec;
import androidx.media3.datasource.HttpDataSource;
import java.io.ByteArrayInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.greenmetadata.client.Fetcher;
import org.greenmetadata.client.internal.Addresses;
import org.jspecify.annotations.Nullable;

/**
 * Fetches through an app's {@link DataSource}s, so that its tokens, cache and schemes apply. A data
 * source hides the status of a success, and has no headers for a file or a cached copy, so this
 * class works out the HTTP response that the client expects.
 */
final class DataSourceFetcher implements Fetcher {
  private static final Pattern RANGE = Pattern.compile("bytes=(\\d+)-(\\d*)");
  private static final Pattern STATED_SIZE = Pattern.compile("/(\\d{1,18})$");

  /**
   * In bytes. The backlight service's 202 answer, which says that it is still analysing the video,
   * is shorter than this, and every MP4 file is longer.
   */
  private static final int LONGEST_STATUS_ANSWER = 200;

  /** The address of the item or its side file, in the form that the client takes. */
  final URI address;

  private final DataSource.Factory sources;
  private final Uri uri;
  private @Nullable String cacheKey;
  private @Nullable URI redirected;

  /**
   * Creates a fetcher for one look-up.
   *
   * @param uri the address that is looked up
   * @param cacheKey the app's cache key for that address, if it has one
   */
  DataSourceFetcher(DataSource.Factory sources, Uri uri, @Nullable String cacheKey)
      throws IOException {
    this.sources = sources;
    this.uri = uri;
    this.cacheKey = cacheKey;
    address = Addresses.parse(uri.toString());
  }

  @Override
  public Response get(URI wanted, Map<String, String> headers) throws IOException {
    // The app's own spelling of the address is its cache's key, also after a redirect.
    boolean isItem =
        wanted.equals(Addresses.withoutCredentials(address)) || wanted.equals(redirected);
    DataSpec file =
        new DataSpec.Builder()
            .setUri(isItem ? uri : Uri.parse(wanted.toString()))
            .setKey(isItem ? cacheKey : null)
            .build();
    Matcher range = RANGE.matcher(Objects.toString(headers.get("Range"), ""));
    DataSource source = sources.createDataSource();
    try {
      Response response =
          range.matches()
              ? openRange(source, file, Long.parseLong(range.group(1)), range.group(2))
              : openWhole(
                  source, file.buildUpon().setFlags(DataSpec.FLAG_ALLOW_GZIP).build(), isItem);
      redirected = isItem ? Addresses.withoutCredentials(response.address()) : redirected;
      return response;
    } catch (IOException e) {
      DataSourceUtil.closeQuietly(source);
      return responseFor(e, wanted);
    } catch (RuntimeException e) {
      DataSourceUtil.closeQuietly(source);
      throw e;
    }
  }

  private Response openWhole(DataSource source, DataSpec file, boolean isItem) throws IOException {
    long length = source.open(file);
    URI answering = addressOf(source, file);
    Map<String, List<String>> headers = headersOf(source);
    if (headers.containsKey("Retry-After")) {
      // A CacheDataSource stores only what is read, so the unread body stays out of the cache.
      source.close();
      return new Response(answering, 202, headers, empty());
    }
    if (length == C.LENGTH_UNSET || length > LONGEST_STATUS_ANSWER) {
      return wholeFile(source, file, length);
    }
    byte[] body = DataSourceUtil.readToEnd(source);
    source.close();
    if (isItem && new String(body, StandardCharsets.UTF_8).contains("\"analysing\"")) {
      // A proxy has dropped Retry-After, or an earlier release has let the answer be cached.
      // Either way the cache may now hold this 202 answer, so the next request uses a new key.
      cacheKey = (cacheKey == null ? uri.toString() : cacheKey) + "+";
      return new Response(answering, 202, Map.of(), empty());
    }
    return new Response(answering, 200, Map.of(), new ByteArrayInputStream(body));
  }

  private static Response openRange(DataSource source, DataSpec file, long start, String last)
      throws IOException {
    long length = last.isEmpty() ? C.LENGTH_UNSET : Long.parseLong(last) + 1 - start;
    source.open(file.subrange(start, length));
    Map<String, List<String>> headers = headersOf(source);
    boolean isHttp =
        headers.containsKey("Content-Length") || headers.containsKey("Transfer-Encoding");
    if (isHttp && !headers.containsKey("Content-Range")) {
      // The server ignores ranges. The data source would hide that by downloading from the file's
      // start for each range.
      source.close();
      return wholeFile(source, file, source.open(file));
    }
    Matcher stated = STATED_SIZE.matcher(headers.getOrDefault("Content-Range", List.of("")).get(0));
    long rest;
    if (stated.find()) {
      rest = Long.parseLong(stated.group(1)) - start;
    } else {
      // Only an open-ended request tells the length of a file or of a cached copy.
      source.close();
      rest = source.open(file.subrange(start));
    }
    if (rest == C.LENGTH_UNSET) {
      source.close();
      return wholeFile(source, file, source.open(file));
    }
    long end = start + (length == C.LENGTH_UNSET ? rest : Math.min(rest, length));
    String bytes = rest == 0 ? "*" : start + "-" + (end - 1);
    headers.put("Content-Range", List.of("bytes " + bytes + "/" + (start + rest)));
    return new Response(addressOf(source, file), rest == 0 ? 416 : 206, headers, new Body(source));
  }

  /**
   * Returns a 200 response for an open data source. The length is the data source's and not the
   * server's, because the data source decompresses the body.
   */
  private static Response wholeFile(DataSource source, DataSpec file, long length)
      throws IOException {
    return new Response(
        addressOf(source, file),
        200,
        length == C.LENGTH_UNSET
            ? Map.of()
            : Map.of("Content-Length", List.of(Long.toString(length))),
        new Body(source));
  }

  /** Returns the response that an exception stands for, or throws it if it stands for none. */
  private static Response responseFor(IOException error, URI address) throws IOException {
    if (error instanceof HttpDataSource.InvalidResponseCodeException refused) {
      // A data source follows the redirects that the app allows, and the client must follow no
      // more.
      Map<String, List<String>> headers = headersOf(refused.headerFields);
      headers.remove("Location");
      return new Response(address, refused.responseCode, headers, empty());
    }
    if (DataSourceException.isCausedByPositionOutOfRange(error)) {
      return new Response(address, 416, Map.of(), empty());
    }
    if (error.getCause() instanceof FileNotFoundException) {
      return new Response(address, 404, Map.of(), empty());
    }
    throw error;
  }

  private static URI addressOf(DataSource source, DataSpec request) throws IOException {
    return Addresses.parse(Objects.toString(source.getUri(), request.uri.toString()));
  }

  private static Map<String, List<String>> headersOf(DataSource source) {
    return headersOf(source.getResponseHeaders());
  }

  private static Map<String, List<String>> headersOf(Map<String, List<String>> response) {
    Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    response.forEach(
        (name, values) -> {
          if (name != null && !values.isEmpty()) {
            headers.put(name, values);
          }
        });
    return headers;
  }

  private static InputStream empty() {
    return new ByteArrayInputStream(new byte[0]);
  }

  /** Reads an open data source as a stream. Closing the stream closes the data source. */
  private static final class Body extends InputStream {
    private final DataSource source;

    Body(DataSource source) {
      this.source = source;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      return source.read(bytes, offset, length);
    }

    @Override
    public void close() throws IOException {
      source.close();
    }
  }
}

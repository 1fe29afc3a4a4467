package org.greenmetadata.service;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.greenmetadata.internal.Digests;
import org.jspecify.annotations.Nullable;

/**
 * One version of a video on an HTTP server that the operator has allowed. The video is downloaded
 * whole before its analysis, so the decoder never reaches the network.
 *
 * @param key the cache key: a digest of the address and of the version that the server reported
 * @param maxBytes the size above which the download is refused
 */
record RemoteVideo(URI address, String key, long maxBytes) implements Video {
  private static final int TIMEOUT_MILLIS = 10_000;

  /**
   * Returns a URL's scheme, host and port; null unless the URL is HTTP or HTTPS without a user
   * name.
   */
  static @Nullable String originOf(URI address) {
    String scheme = String.valueOf(address.getScheme()).toLowerCase(Locale.ROOT);
    if (!scheme.matches("https?")
        || address.getHost() == null
        || address.getRawUserInfo() != null) {
      return null;
    }
    int port = address.getPort() >= 0 ? address.getPort() : scheme.equals("http") ? 80 : 443;
    return scheme + "://" + address.getHost().toLowerCase(Locale.ROOT) + ":" + port;
  }

  /** Asks the server which version of the video it has, by ETag, modification time and length. */
  static RemoteVideo check(URI address, long maxBytes) {
    try {
      HttpURLConnection connection = connect(address, "HEAD");
      if (connection.getResponseCode() >= 400 && connection.getResponseCode() != 404) {
        // Signed addresses are often valid for GET alone.
        connection = connect(address, "GET");
      }
      try {
        int status = connection.getResponseCode();
        if (status != 200) {
          throw new Refusal(
              status == 404 ? 404 : 502,
              "the origin answered "
                  + status
                  + (status / 100 == 3 ? ", and redirects are not followed" : ""));
        }
        if (connection.getContentLengthLong() > maxBytes) {
          throw new Refusal(422, tooLarge(maxBytes));
        }
        String version =
            connection.getHeaderField("ETag")
                + " "
                + connection.getLastModified()
                + " "
                + connection.getContentLengthLong();
        return new RemoteVideo(address, Digests.of(address.toString(), version), maxBytes);
      } finally {
        connection.disconnect();
      }
    } catch (IOException e) {
      throw new Refusal(502, "the origin cannot be reached: " + e.getMessage());
    }
  }

  @Override
  public String name() {
    return address.toString();
  }

  @Override
  public SeekableByteChannel open(Path scratch) throws IOException {
    HttpURLConnection connection = connect(address, "GET");
    try (InputStream in = connection.getInputStream();
        OutputStream out = Files.newOutputStream(scratch)) {
      if (connection.getResponseCode() != 200) {
        throw new IOException("the origin answered " + connection.getResponseCode());
      }
      byte[] block = new byte[1 << 16];
      long total = 0;
      for (int count = in.read(block); count >= 0; count = in.read(block)) {
        total += count;
        if (total > maxBytes) {
          // Not a GreenMetadataException: the cache would remember that as a lasting refusal of the
          // video, but the operator may raise the limit.
          throw new IOException(tooLarge(maxBytes));
        }
        out.write(block, 0, count);
      }
      if (total < connection.getContentLengthLong()) {
        throw new IOException("the download broke off");
      }
    } finally {
      connection.disconnect();
    }
    return FileChannel.open(scratch);
  }

  @Override
  public boolean isUnchanged() {
    try {
      return check(address, maxBytes).key.equals(key);
    } catch (Refusal e) {
      return false;
    }
  }

  private static String tooLarge(long maxBytes) {
    return "the video is larger than the limit of " + maxBytes + " bytes for downloads";
  }

  private static HttpURLConnection connect(URI address, String method) throws IOException {
    HttpURLConnection connection =
        (HttpURLConnection) address.toURL().openConnection(Proxy.NO_PROXY);
    connection.setInstanceFollowRedirects(false);
    connection.setRequestMethod(method);
    connection.setRequestProperty("Accept", "*/*");
    connection.setConnectTimeout(TIMEOUT_MILLIS);
    connection.setReadTimeout(TIMEOUT_MILLIS);
    return connection;
  }
}

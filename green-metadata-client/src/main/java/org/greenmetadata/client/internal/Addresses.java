package org.greenmetadata.client.internal;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.Objects;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.Uris;

/**
 * Parses, compares and prints addresses, and checks which addresses a playlist or a manifest may
 * refer to.
 */
public final class Addresses {
  private Addresses() {}

  /** Returns whether what a user has typed is an http or https address, and so not a path. */
  public static boolean isHttp(String text) {
    return text.matches("(?is)https?://.*");
  }

  public static boolean isHttp(URI address) {
    return String.valueOf(address.getScheme()).matches("(?i)https?");
  }

  /** Parses an address as a user types it, which may have spaces and other unescaped characters. */
  public static URI parse(String text) throws GreenMetadataException {
    try {
      URI address = Uris.parseLeniently(text);
      if (isHttp(address) && hostAndPort(address).isEmpty()) {
        throw new URISyntaxException("", "no host");
      }
      return address;
    } catch (URISyntaxException e) {
      throw new GreenMetadataException(Text.quote(name(text)) + " is not a valid address");
    }
  }

  /**
   * Resolves a reference in a playlist or a manifest.
   *
   * @param base the document's address, after redirects
   * @throws GreenMetadataException if the reference is malformed, or fails {@link #checkReference}
   */
  public static URI resolve(URI base, String reference) throws GreenMetadataException {
    URI target = Uris.resolve(base, parse(reference));
    checkReference(base, target);
    return target;
  }

  /**
   * Refuses a reference that leads from a server to anything but a server, or from a local document
   * to anything but the same kind of storage.
   */
  public static void checkReference(URI base, URI target) throws GreenMetadataException {
    if (isHttp(base) && (!isHttp(target) || hostAndPort(target).isEmpty())) {
      throw new GreenMetadataException(
          "it names "
              + Text.quote(name(target))
              + ", but a server may name only http and https addresses");
    }
    if (!isHttp(base) && !originOf(base).equals(originOf(target))) {
      throw new GreenMetadataException(
          "it names " + Text.quote(name(target)) + ", but a local file may name only local files");
    }
  }

  /**
   * Returns the scheme, host and port, which are the address's origin. A user's headers go to only
   * one origin.
   */
  public static String originOf(URI address) {
    String scheme = String.valueOf(address.getScheme()).toLowerCase(Locale.ROOT);
    String defaultPort = scheme.equals("https") ? ":443" : ":80";
    return scheme + "://" + hostAndPort(address).replaceFirst("(" + defaultPort + "|:)$", "");
  }

  /** Returns an address with its path changed, and its query kept because it may hold a token. */
  public static URI withPath(URI address, String rawPath) {
    String query = address.getRawQuery();
    return URI.create(
        address.getScheme()
            + "://"
            + Objects.toString(address.getRawAuthority(), "")
            + rawPath
            + (query == null ? "" : "?" + query));
  }

  /** Returns the address as it is sent: without a user, a password or a fragment. */
  public static URI withoutCredentials(URI address) {
    return isHttp(address)
        ? URI.create(
            address.toString().replaceFirst("#.*", "").replaceFirst("(?<=^\\w{4,5}://)[^/?]*@", ""))
        : address;
  }

  /** Returns an address for a message: without its user, password, parameters and query. */
  public static String name(URI address) {
    return name(address.toString());
  }

  /** Like {@link #name(URI)}, for text that need not be a valid address. */
  public static String name(String address) {
    return Uris.withoutSecrets(address);
  }

  /** {@link URI#getHost} is null for a name with an underscore, which servers do have. */
  private static String hostAndPort(URI address) {
    return Objects.toString(address.getRawAuthority(), "")
        .replaceFirst(".*@", "")
        .toLowerCase(Locale.ROOT);
  }
}

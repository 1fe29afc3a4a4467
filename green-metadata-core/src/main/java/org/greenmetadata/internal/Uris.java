package org.greenmetadata.internal;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses and resolves addresses as players do, which is more forgiving than {@link URI}. */
public final class Uris {
  /** The start of an address whose host is an IPv6 literal, where brackets must stay. */
  private static final Pattern IPV6_HOST =
      Pattern.compile("(?:\\w+:)?//(?:[^/?#@\\[\\]]*@)?\\[[\\p{XDigit}:.]+\\]");

  private Uris() {}

  /** Parses a reference in which a packager or a user has left spaces or stray per cent signs. */
  public static URI parseLeniently(String reference) throws URISyntaxException {
    String text = reference.trim();
    Matcher host = IPV6_HOST.matcher(text);
    int hostEnd = host.lookingAt() ? host.end() : 0;
    String escaped = text.substring(hostEnd).replaceAll("%(?!\\p{XDigit}{2})", "%25");
    for (char c : " \"<>[]\\^`{|}".toCharArray()) {
      escaped = escaped.replace(String.valueOf(c), Text.format("%%%02X", (int) c));
    }
    return new URI(text.substring(0, hostEnd) + escaped);
  }

  /**
   * Resolves a reference by RFC 3986, also where {@link URI#resolve} does not: for an empty
   * reference, one that is only a query, and a base without a path.
   */
  public static URI resolve(URI base, URI reference) {
    String text = reference.toString();
    if (text.isEmpty()) {
      return base;
    }
    String baseWithoutQuery = base.toString().replaceFirst("[?#].*", "");
    if (text.startsWith("?")) {
      return URI.create(baseWithoutQuery + text);
    }
    return ("".equals(base.getRawPath()) ? URI.create(baseWithoutQuery + "/") : base)
        .resolve(reference);
  }

  /** Returns an address for a message, without the parts that may hold a password or a token. */
  public static String withoutSecrets(String address) {
    return Text.oneLine(
        address.replaceFirst("(?s)(?<=//)[^/?]*@", "").replaceFirst("(?s)([?#]|;[\\w-]+=).*", ""));
  }
}

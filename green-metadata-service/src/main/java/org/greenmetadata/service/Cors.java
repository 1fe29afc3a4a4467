package org.greenmetadata.service;

import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.util.Locale;
import java.util.Set;
import org.greenmetadata.internal.Text;

/**
 * Adds the CORS headers that let web pages from other origins read the service's answers.
 *
 * @param origins the allowed origins as browsers send them, or {@link #ANY}
 */
record Cors(Set<String> origins) {
  static final String ANY = "*";

  /** Returns an origin as browsers send it: in lower case, without a default port or a slash. */
  static String normalizeOrigin(String origin) {
    if (origin.equals(ANY)) {
      return ANY;
    }
    if (!origin.matches("(?i)https?://(\\[[\\p{XDigit}:]+]|[\\w.-]+)(:\\d{1,5})?/?")) {
      throw new IllegalArgumentException(
          "a page's origin is * or http or https, a host and maybe a port, not "
              + Text.quote(origin));
    }
    return origin
        .toLowerCase(Locale.ROOT)
        .replaceFirst("/$", "")
        .replaceFirst("^(http:.*):80$|^(https:.*):443$", "$1$2");
  }

  void addHeaders(Context context) {
    String origin = origins.contains(ANY) ? ANY : String.valueOf(context.header("Origin"));
    if (!origins.isEmpty() && !origins.contains(ANY)) {
      context.res().addHeader("Vary", "Origin");
    }
    if (origins.contains(origin)) {
      context
          .header("Access-Control-Allow-Origin", origin)
          .header(
              "Access-Control-Expose-Headers", "ETag, Retry-After, Content-Range, Accept-Ranges");
      if (context.method().equals(HandlerType.OPTIONS)) {
        context
            .header("Access-Control-Allow-Headers", "Range, If-Range, If-Match, If-None-Match")
            .header("Access-Control-Max-Age", "3600");
      }
    }
  }
}

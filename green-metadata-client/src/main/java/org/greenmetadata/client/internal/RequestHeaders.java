package org.greenmetadata.client.internal;

import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The headers that a user has given. They may hold tokens, so no message ever quotes them. */
public final class RequestHeaders {
  public static final RequestHeaders NONE = new RequestHeaders(Map.of());

  /** These decide which bytes come back, or how the request is framed. */
  private static final Set<String> RESERVED =
      Set.of(
          "range",
          "if-range",
          "accept-encoding",
          "host",
          "connection",
          "content-length",
          "transfer-encoding");

  private final Map<String, String> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  private RequestHeaders(Map<String, String> headers) {
    byName.putAll(headers);
  }

  /**
   * Returns these headers and one more, which replaces any of the same name.
   *
   * @throws IllegalArgumentException if the header is malformed, or is one that the client sets
   */
  public RequestHeaders with(String name, String value) {
    if (!name.matches("[\\w!#\\$%\\&'*+.\\^`|~-]+") || !value.matches("[\\t\\x20-\\x7E]*")) {
      throw new IllegalArgumentException(
          "a header must have the form 'Name: value', in printable ASCII");
    }
    if (RESERVED.contains(name.toLowerCase(Locale.ROOT))) {
      throw new IllegalArgumentException("the header " + name + " cannot be set");
    }
    RequestHeaders more = new RequestHeaders(byName);
    more.byName.put(name, value.trim());
    return more;
  }

  /** Adds Basic authorization, if the address has a user and no header gives any. */
  RequestHeaders withUserOf(URI address) {
    String user = address.getUserInfo();
    if (user == null || byName.containsKey("Authorization")) {
      return this;
    }
    byte[] credentials = (user.contains(":") ? user : user + ":").getBytes(StandardCharsets.UTF_8);
    return with("Authorization", "Basic " + Base64.getEncoder().encodeToString(credentials));
  }

  void addTo(Map<String, String> request) {
    request.putAll(byName);
  }

  /** Removes queries, users and these headers' values from another library's message. */
  String redact(String message) {
    String redacted = message.replaceAll("\\?\\S+", "").replaceAll("//[^/\\s]*@", "//");
    for (String value : byName.values()) {
      // A very short value is no secret, and would match inside ordinary words.
      redacted = value.length() < 4 ? redacted : redacted.replace(value, "...");
    }
    return redacted;
  }
}

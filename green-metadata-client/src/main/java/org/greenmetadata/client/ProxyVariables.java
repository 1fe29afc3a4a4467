package org.greenmetadata.client;

import java.net.InetSocketAddress;
import java.net.MalformedURLException;
import java.net.Proxy;
import java.net.URI;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads the proxy from the environment variables that FFmpeg and curl heed, and Java does not. A
 * look-up must not go straight to a server that the player reaches through a proxy.
 */
final class ProxyVariables {
  private static final Pattern PROXY =
      Pattern.compile(
          "(?i)(?:http://)?(?:[^/]*@)?\\[?([\\w.-]+|(?<=\\[)[\\w:]+)\\]?(?::(\\d{1,5}))?/?");

  private ProxyVariables() {}

  /** Returns the proxy for an address, or an empty value to leave the choice to the platform. */
  static Optional<Proxy> proxyFor(URI address, Map<String, String> environment)
      throws MalformedURLException {
    String host = Objects.toString(address.getHost(), "").toLowerCase(Locale.ROOT);
    String proxy =
        "https".equalsIgnoreCase(address.getScheme())
            ? firstOf(environment, "https_proxy", "HTTPS_PROXY", "http_proxy")
            : firstOf(environment, "http_proxy");
    if (proxy.isEmpty()
        || host.matches("localhost|127(\\.\\d+){3}|\\[::1\\]")
        || Stream.of(firstOf(environment, "no_proxy", "NO_PROXY").split("[,\\s]+"))
            .anyMatch(noProxyEntry -> covers(noProxyEntry, host, address))) {
      return Optional.empty();
    }
    Matcher parts = PROXY.matcher(proxy);
    int port =
        !parts.matches() ? -1 : parts.group(2) == null ? 80 : Integer.parseInt(parts.group(2));
    if (port < 0 || port > 0xFFFF) {
      throw new MalformedURLException("the environment names a proxy that is not http://HOST:PORT");
    }
    return Optional.of(
        new Proxy(Proxy.Type.HTTP, InetSocketAddress.createUnresolved(parts.group(1), port)));
  }

  /** Returns whether an entry of no_proxy, a domain with or without a port, names the address. */
  private static boolean covers(String noProxyEntry, String host, URI address) {
    int defaultPort = "https".equalsIgnoreCase(address.getScheme()) ? 443 : 80;
    int port = address.getPort() < 0 ? defaultPort : address.getPort();
    String domain = noProxyEntry.toLowerCase(Locale.ROOT).replaceAll("^\\*?\\.|:" + port + "$", "");
    return domain.equals("*") || (!domain.isEmpty() && ("." + host).endsWith("." + domain));
  }

  private static String firstOf(Map<String, String> environment, String... names) {
    return Stream.of(names)
        .map(name -> environment.getOrDefault(name, "").trim())
        .filter(value -> !value.isEmpty())
        .findFirst()
        .orElse("");
  }
}

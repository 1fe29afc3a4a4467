package org.greenmetadata.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Only parses variables; nothing is connected to. */
class ProxyVariablesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "http://a.example/  | http://p:3128/  | ''        | ''                    | p:3128",
        "https://a.example/ | me:pw@p         | ''        | ''                    | p:80",
        "https://a.example/ | p:1             | [::2]:8   | ''                    | ::2:8",
        "http://a.example/  | ''              | s:8       | ''                    | none",
        "http://a.example/  | p:1             | ''        | b.example, .example   | none",
        "http://ba.example/ | p:1             | ''        | a.example             | p:1",
        "http://a.example/  | p:1             | ''        | a.example:80          | none",
        "http://a.example/  | p:1             | ''        | a.example:8080        | p:1",
        "http://127.0.0.1/  | p:1             | ''        | ''                    | none"
      })
  void theVariablesChooseTheProxy(
      URI address, String http, String https, String exceptions, String expected)
      throws IOException {
    assertThat(
            ProxyVariables.proxyFor(
                    address,
                    Map.of("http_proxy", http, "https_proxy", https, "no_proxy", exceptions))
                .map(proxy -> (InetSocketAddress) proxy.address())
                .map(proxy -> proxy.getHostString() + ":" + proxy.getPort())
                .orElse("none"))
        .isEqualTo(expected);
  }

  @Test
  void aProxyOfAnotherKindIsNotBypassed() {
    assertThatThrownBy(
            () ->
                ProxyVariables.proxyFor(
                    URI.create("http://a.example/"), Map.of("http_proxy", "socks5://p:1")))
        .isInstanceOf(IOException.class);
  }
}

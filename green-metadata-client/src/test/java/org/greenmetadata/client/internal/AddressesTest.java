package org.greenmetadata.client.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AddressesTest {
  /** The first five are examples of RFC 3986, section 5.4. */
  @ParameterizedTest
  @CsvSource({
    "http://a/b/c/d;p?q, g,        http://a/b/c/g",
    "http://a/b/c/d;p?q, ?y,       http://a/b/c/d;p?y",
    "http://a/b/c/d;p?q, '',       http://a/b/c/d;p?q",
    "http://a/b/c/d;p?q, //g,      http://g",
    "http://a/b/c/d;p?q, ../../g,  http://a/g",
    "http://a,           g,        http://a/g",
    "http://a/,          5% [x].ts, http://a/5%25%20%5Bx%5D.ts",
    "http://a/,          http://[::1]:8/[, http://[::1]:8/%5B"
  })
  void resolvesAsPlayersDo(URI base, String reference, String expected) throws IOException {
    assertThat(Addresses.resolve(base, reference)).hasToString(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "http://A/x,       http://me@a:80/y,  true",
    "https://a:443/,   https://a/,        true",
    "http://a/,        https://a/,        false",
    "http://a/,        http://a:8080/,    false",
    "http://a/,        http://a.b/,       false",
    "http://a/,        http://a@b/,       false",
    "http://my_host/,  http://no_host/,   false"
  })
  void anOriginIsTheSchemeTheHostAndThePort(URI one, URI other, boolean same) {
    assertThat(Addresses.originOf(one).equals(Addresses.originOf(other))).isEqualTo(same);
  }

  @ParameterizedTest
  @CsvSource({
    "https://me:p@ss@a/v.mp4?t=1#f, https://a/v.mp4",
    "https://a/v.mp4;jsessionid=1,  https://a/v.mp4",
    "https://a/me@home/v;2.mp4,     https://a/me@home/v;2.mp4"
  })
  void aNameHasNoSecret(String address, String name) {
    assertThat(Addresses.name(address)).isEqualTo(name);
  }
}

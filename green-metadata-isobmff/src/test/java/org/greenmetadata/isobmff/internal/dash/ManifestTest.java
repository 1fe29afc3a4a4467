package org.greenmetadata.isobmff.internal.dash;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ManifestTest {
  @ParameterizedTest
  @CsvSource({
    "http://cdn/a/film.mpd?t=1, my 100% film.mp4, http://cdn/a/my%20100%25%20film.mp4",
    "http://cdn/a/film.mpd?t=1, ?part=2, http://cdn/a/film.mpd?part=2",
    "http://cdn/a/film.mpd, http://[::1]:8080/v[1].mp4, http://[::1]:8080/v%5B1%5D.mp4",
    "http://cdn, v.mp4, http://cdn/v.mp4"
  })
  void aReferenceIsResolvedAsPlayersDo(URI base, String reference, URI expected)
      throws IOException {
    assertThat(Manifest.resolve(base, reference)).isEqualTo(expected);
  }
}

package org.greenmetadata.client.internal.hls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.greenmetadata.GreenMetadataException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlaylistTest {
  private static Playlist parse(String text) throws GreenMetadataException {
    return new Playlist(text.getBytes(StandardCharsets.UTF_8), Map.of("b", "film"));
  }

  @Test
  void rangesFollowEachOtherAndVariablesAreFilledIn() throws IOException {
    Playlist playlist =
        parse(
            "\uFEFF#EXTM3U\r\n#EXT-X-DEFINE:IMPORT=\"b\"\r\n#EXTINF:2.5,a, title\r\n#EXT-X-BYTERANGE:10@5\r\n{$b}.ts \r\n#EXT-X-KEY:METHOD=AES-128,URI=\"k,METHOD=NONE\"\r\n#EXTINF:2\r\n#EXT-X-BYTERANGE:7\r\nfilm.ts");
    assertThat(playlist.segments)
        .extracting(
            segment -> segment.resource().address(),
            segment -> segment.resource().start(),
            Playlist.Segment::nanos,
            Playlist.Segment::encrypted)
        .containsExactly(
            tuple("film.ts", 5L, 2_500_000_000L, false),
            tuple("film.ts", 15L, 2_000_000_000L, true));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a.ts|line 2",
        "#EXTINF:x;a.ts|not a duration",
        "#EXTINF:1|cut off",
        "#EXTINF:1;a;#EXTINF:1;#EXT-X-BYTERANGE:7;b|lacks its offset",
        "#EXTINF:1;{$c}|not defined",
        "#EXT-X-PART:URI=\"a\"|partial",
        "# nothing|either"
      })
  void faultsAreNamed(String lines, String cause) {
    assertThatThrownBy(() -> parse("#EXTM3U\n" + lines.replace(';', '\n')))
        .isInstanceOf(GreenMetadataException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void blankLinesBeforeTheHeaderCountInALineNumber() {
    assertThatThrownBy(() -> parse("\r\n\n#EXTM3U\na.ts")).hasMessageStartingWith("line 4:");
  }

  @Test
  void limitsHold() {
    assertThatThrownBy(() -> parse("#EXTM3U\n" + "#EXTINF:1\na\n".repeat(100_001)))
        .hasMessageContaining("at most 100000 segments");
    assertThatThrownBy(
            () -> parse("#EXTM3U\n#EXT-X-DEFINE:IMPORT=\"b\"\n#EXTINF:1\n" + "{$b}".repeat(600)))
        .hasMessageContaining("more than 2048");
  }
}

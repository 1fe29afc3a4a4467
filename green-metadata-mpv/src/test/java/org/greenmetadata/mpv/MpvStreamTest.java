package org.greenmetadata.mpv;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MpvStreamTest {
  @ParameterizedTest
  @CsvSource({
    "http://a/v, mp4,    9, '',       fetch",
    "http://a/v, hls,    0, '',       fetch",
    "http://a/v, mpegts, 0, '',       live",
    "edl://x,    mp4,    9, '',       yt-dlp",
    "http://a/v, mp4,    9, http://p, --http-proxy"
  })
  void onlyWhatMpvItselfFetchesDirectlyAndIsNotLiveIsAskedFor(
      String opened, String format, double size, String proxy, String expected) {
    MpvState mpv = new MpvState();
    mpv.put("path", "http://a/v");
    mpv.put("stream-open-filename", opened);
    mpv.put("file-format", format);
    mpv.put("file-size", size);
    mpv.put("http-proxy", proxy);
    assertThat(MpvStream.whyNotToFetch(mpv).orElse("fetch")).contains(expected);
  }
}

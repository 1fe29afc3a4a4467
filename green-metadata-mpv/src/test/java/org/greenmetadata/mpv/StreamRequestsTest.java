package org.greenmetadata.mpv;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StreamRequestsTest {
  @ParameterizedTest
  @CsvSource({
    "http://a/v, mp4,    9, '',       ALLOWED",
    "http://a/v, hls,    0, '',       ALLOWED",
    "http://a/v, mpegts, 0, '',       live",
    "edl://x,    mp4,    9, '',       yt-dlp",
    "http://a/v, mp4,    9, http://p, --http-proxy"
  })
  void noRequestIsSentForALiveRewrittenOrProxiedStream(
      String opened, String format, double size, String proxy, String expected) {
    MpvState mpv = new MpvState();
    mpv.put("path", "http://a/v");
    mpv.put("stream-open-filename", opened);
    mpv.put("file-format", format);
    mpv.put("file-size", size);
    mpv.put("http-proxy", proxy);
    assertThat(StreamRequests.whyNotToFetch(mpv).orElse("ALLOWED")).contains(expected);
  }
}

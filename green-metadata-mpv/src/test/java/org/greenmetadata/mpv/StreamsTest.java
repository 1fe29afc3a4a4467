package org.greenmetadata.mpv;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.greenmetadata.client.MetadataClient;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.FileServer;
import org.greenmetadata.testing.Programs;
import org.greenmetadata.toolkit.GreenMetadata;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks the dimming while a real mpv plays from an HTTP server on loopback. */
class StreamsTest extends MpvTestBase {
  private FileServer server;

  /** Packages the film with B-frames and sound, whose timestamps start before the video's. */
  @BeforeAll
  static void makePresentations() throws IOException {
    Programs.onlyInFullRun();
    String film =
        "-i % -c:a copy -c:v mpeg4 -bsf:v dump_extra -q:v 1 -bf 2 -g 25 -flags +cgop -sc_threshold 1000000000 ";
    for (String type : List.of("mpegts", "fmp4")) {
      Path in = Files.createDirectory(media.resolve("in-" + type));
      Ffmpeg.run(
          film
              + "-output_ts_offset 100 -hls_time 2 -hls_playlist_type vod -master_pl_name m.m3u8 -hls_segment_type "
              + type
              + " %",
          media.resolve("sound.mp4"),
          in.resolve("v.m3u8"));
      GreenMetadata.DEFAULT.addToHls(in.resolve("m.m3u8"), media.resolve(type));
    }
    Ffmpeg.run(
        film + "-seg_duration 2 -f dash %", media.resolve("sound.mp4"), media.resolve("in.mpd"));
    GreenMetadata.DEFAULT.addToDash(media.resolve("in.mpd"), media.resolve("film.mpd"));
  }

  @BeforeEach
  void serve() throws IOException {
    server = new FileServer(media);
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"film.mp4", "mpegts/m.m3u8", "fmp4/m.m3u8", "film.mpd"})
  void aStreamIsDimmedAndItsTimelineTurnsWhiteWithThePicture(String name) throws Exception {
    String address = server.url(name);
    try (ObservedMpv mpv = play(List.of(address), "--pause")) {
      mpv.awaitDimmed();
      mpv.send("observe_property", 2, "demuxer-start-time");
      mpv.send("observe_property", 3, "rebase-start-time");
      mpv.await("the start time", () -> mpv.state.flag("rebase-start-time"));
      // The film turns white 8 s after its first picture, on whatever clock mpv has for that.
      long white = mpv.state.micros().orElseThrow() + 8_000_000;
      var timeline = MetadataClient.builder().build().find(address).timeline().orElseThrow();
      assertThat(timeline.sampleAtMicros(white).orElseThrow().sets().get(0).clipLevel(0))
          .isEqualTo(255);
      assertThat(timeline.sampleAtMicros(white - 40_000).orElseThrow().sets().get(0).clipLevel(0))
          .isLessThan(255);
      mpv.send("set_property", "speed", 4);
      mpv.send("set_property", "pause", false);
      mpv.await(
          "the white", () -> mpv.seconds() > 8.2 && laptop.brightness() > 750 && mpv.gain() < 1.03);
      assertThat(mpv.printedLines()).isEmpty();
    }
  }

  @Test
  void theFilmPlaysWhileTheServiceWorksAndIsThenDimmed() throws Exception {
    CompletableFuture<Void> analysed = new CompletableFuture<>();
    byte[] metadata = Files.readAllBytes(media.resolve("film.mp4"));
    server.route(
        "/v1/metadata",
        exchange -> {
          analysed.join();
          exchange.sendResponseHeaders(200, metadata.length);
          exchange.getResponseBody().write(metadata);
        });
    try (ObservedMpv mpv =
        play(List.of(server.url("plain.mp4")), ObservedMpv.SERVICE_OPTION + server.url(""))) {
      mpv.await("playback", () -> mpv.seconds() > 0.5);
      mpv.send("set_property", "pause", true);
      assertThat(mpv.frames).allMatch(frame -> frame.gain() == 1 && frame.brightness() == 800);
      analysed.complete(null);
      mpv.awaitDimmed();
    } finally {
      analysed.complete(null);
    }
  }

  @Test
  void theLookUpSendsMpvsHeadersAndItsMessageHasNoToken() throws Exception {
    List<String> tokens = new CopyOnWriteArrayList<>();
    server.route(
        "/plain.mp4.",
        exchange -> {
          tokens.add(
              exchange.getRequestHeaders().getFirst("X-Token")
                  + " "
                  + exchange.getRequestURI().getQuery());
          exchange.sendResponseHeaders(404, -1);
        });
    try (ObservedMpv mpv =
        play(List.of(server.url("plain.mp4?t=1")), "--pause", "--http-header-fields=X-Token: a")) {
      mpv.await("the reason", () -> !mpv.printedLines().isEmpty());
      assertThat(mpv.printedLines())
          .containsExactly(
              server.url("plain.mp4") + ": not dimming: the video has no Green Metadata");
      assertThat(tokens).containsExactly("a t=1", "a t=1");
    }
  }
}

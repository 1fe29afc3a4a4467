package org.greenmetadata.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.io.Writer;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.greenmetadata.Timeline;
import org.greenmetadata.client.Lookup.Outcome;
import org.greenmetadata.client.VideoMetadata.Location;
import org.greenmetadata.json.TimelineJson;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.FileServer;
import org.greenmetadata.testing.Timelines;
import org.greenmetadata.ts.TsFile;
import org.greenmetadata.ts.TsOptions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Where the client looks for a single video's metadata, and in which order. */
class MetadataClientTest {
  private static final MetadataClient CLIENT = MetadataClient.builder().build();

  @TempDir static Path media;
  @TempDir Path folder;
  private FileServer server;

  @BeforeAll
  static void makeFilms() {
    Films.plain(media.resolve("plain.mp4"), "");
  }

  @BeforeEach
  void serve() throws IOException {
    server = new FileServer(folder);
  }

  @AfterEach
  void stop() {
    server.close();
  }

  private Path remuxed(String name, String options) {
    Ffmpeg.run("-i % -c copy " + options + " %", media.resolve("plain.mp4"), folder.resolve(name));
    return folder.resolve(name);
  }

  private Path plain(String name) throws IOException {
    return Files.copy(media.resolve("plain.mp4"), folder.resolve(name));
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "faststart", "frag_keyframe+empty_moov"})
  void anMp4GivesTheSameOnDiskAndOnAServer(String flags) throws IOException {
    Path film = Films.muxed(remuxed("in.mp4", "-movflags " + flags), folder.resolve("a 100%.mp4"));
    for (String name :
        List.of(film.toString(), film.toUri().toString(), server.url("a 100%.mp4"))) {
      VideoMetadata found = CLIENT.find(name).metadata().orElseThrow();
      assertThat(found.timeline()).isEqualTo(Films.read(film));
      assertThat(found.location()).isEqualTo(Location.MP4_TRACK);
      assertThat(found.trackId()).hasValue(1);
      assertThat(found.videoIndex()).hasValue(0);
      assertThat(found.durationMicros()).isEqualTo(4_000_000);
    }
  }

  @Test
  void aFragmentedMp4OnAServerTakesItsSideFileWhichCostsLess() throws IOException {
    Path film = Films.muxed(remuxed("in.mp4", "-movflags frag_keyframe"), folder.resolve("a.mp4"));
    Films.sideFile(folder.resolve("a.mp4.green.mp4"));
    assertThat(CLIENT.find(film).metadata().orElseThrow().location()).isEqualTo(Location.MP4_TRACK);
    assertThat(CLIENT.find(server.url("a.mp4")).metadata().orElseThrow().location())
        .isEqualTo(Location.SIDE_FILE);
    assertThat(server.requests()).isEqualTo(2);
  }

  @Test
  void aTransportStreamIsReadFromDiskButNotDownloaded() throws IOException {
    Path plain = remuxed("in.ts", "-bsf:v dump_extra");
    Timeline timeline = Timelines.over(Ffmpeg.frameTimes(plain), 90_000, 5);
    try (TsFile file = TsFile.open(plain, TsOptions.DEFAULT)) {
      file.mux(timeline, folder.resolve("a.ts"));
    }
    assertThat(CLIENT.find(folder.resolve("a.ts")).timeline()).contains(timeline);
    assertThat(CLIENT.find(plain).outcome()).isEqualTo(Outcome.NO_METADATA);
    assertThat(CLIENT.find(server.url("a.ts")).outcome()).isEqualTo(Outcome.IN_STREAM);
    assertThat(server.requests()).as("the file's start, and its side file").isEqualTo(2);
  }

  @Test
  void theOwnTrackComesFirstThenTheMp4SideFileThenJson() throws IOException {
    MetadataClient withJson = MetadataClient.builder().json(TimelineJson::read).build();
    Path film = plain("a.mp4");
    Timeline other = Timelines.over(Timelines.frames(0, 1, 100), 25, 50);
    try (Writer json = Files.newBufferedWriter(folder.resolve("a.mp4.json"))) {
      TimelineJson.write(other, json);
    }
    for (String name : List.of(film.toString(), server.url("a.mp4?token=1"))) {
      assertThat(CLIENT.find(name).outcome()).isEqualTo(Outcome.NO_METADATA);
      assertThat(withJson.find(name).timeline()).contains(other);
      Path side = Films.sideFile(folder.resolve("a.mp4.green.mp4"));
      assertThat(withJson.find(name).timeline()).contains(Films.METADATA);
      assertThat(MetadataClient.builder().looksBeside(false).build().find(name).timeline())
          .isEmpty();
      Files.delete(side);
    }
    Films.sideFile(folder.resolve("b.mp4.green.mp4"));
    assertThat(
            withJson
                .find(Films.muxed(film, folder.resolve("b.mp4")))
                .metadata()
                .orElseThrow()
                .location())
        .isEqualTo(Location.MP4_TRACK);
  }

  @Test
  void aPageInPlaceOfASideFileIsNoSideFile() throws IOException {
    plain("a.mp4");
    server.route("/a.mp4.", exchange -> Films.answer(exchange, 200, "<html>Welcome</html>"));
    MetadataClient client = MetadataClient.builder().json(TimelineJson::read).build();
    assertThat(client.find(server.url("a.mp4")).outcome()).isEqualTo(Outcome.NO_METADATA);
  }

  @Test
  void aDamagedSideFileIsNamed() throws IOException {
    Files.writeString(folder.resolve("a.mp4.green.mp4"), "text");
    Lookup lookup = CLIENT.find(plain("a.mp4"));
    assertThat(lookup.outcome()).isEqualTo(Outcome.BAD_DATA);
    assertThat(lookup.reason()).isEqualTo("a.mp4.green.mp4: the side file is not an MP4 file");
  }

  @Test
  void theServiceIsAskedLastAndAwaited() throws IOException {
    byte[] metadata = Files.readAllBytes(Films.sideFile(folder.resolve("answer")));
    List<String> asked = new CopyOnWriteArrayList<>();
    server.route(
        "/green/v1/metadata",
        exchange -> {
          asked.add(
              URLDecoder.decode(exchange.getRequestURI().getRawQuery(), StandardCharsets.UTF_8));
          boolean ready = asked.size() > 1;
          Films.answer(
              exchange,
              ready ? 200 : 202,
              Map.of("Retry-After", "0"),
              ready ? metadata : new byte[] {'{', '}'});
        });
    MetadataClient client =
        MetadataClient.builder().service(URI.create(server.url("green/"))).build();
    Path film = plain("a&b.mp4");
    assertThat(client.find(film).metadata().orElseThrow().location()).isEqualTo(Location.SERVICE);
    assertThat(client.find(server.url("a&b.mp4?t=1")).timeline()).contains(Films.METADATA);
    client.find(Films.muxed(film, folder.resolve("own.mp4")));
    assertThat(asked)
        .containsExactly("video=a&b.mp4", "video=a&b.mp4", "video=" + server.url("a&b.mp4?t=1"));
  }

  @Test
  void theServicesRefusalIsToldWithoutTheVideosToken() throws IOException {
    plain("a.mp4");
    server.route("/v1/metadata", exchange -> Films.answer(exchange, 422, "{}"));
    MetadataClient client = MetadataClient.builder().service(URI.create(server.url(""))).build();
    assertThat(client.find(server.url("a.mp4?token=secret")).reason())
        .isEqualTo("the service at " + server.url("v1/metadata") + ": the server answered 422");
  }

  @Test
  void whatIsNoVideoGivesAReason() throws IOException {
    Files.writeString(folder.resolve("page"), "<!DOCTYPE html><title>Log in</title>");
    Files.createFile(folder.resolve("empty"));
    assertThat(CLIENT.find(folder.resolve("none.mp4")).reason()).isEqualTo("no such file");
    assertThat(CLIENT.find(folder.resolve("no/ne.mp4")).reason()).isEqualTo("no such file");
    assertThat(CLIENT.find(folder).reason()).isEqualTo("it is not a regular file");
    assertThat(CLIENT.find(folder.resolve("empty")).outcome()).isEqualTo(Outcome.NO_METADATA);
    assertThat(CLIENT.find(server.url("page")).reason()).isEqualTo("it is a web page, not a video");
    assertThat(CLIENT.find("http://").reason()).isEqualTo("it is not a valid path or address");
    assertThat(CLIENT.find("rtsp://127.0.0.1/a").reason())
        .isEqualTo("only http and https addresses can be fetched");
  }

  @Test
  void aBadHeaderIsRefusedWithoutBeingQuoted() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> MetadataClient.builder().header("Token", "secret\r\nHost: x"))
        .withMessageNotContaining("secret");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> MetadataClient.builder().header("range", "bytes=0-"));
  }
}

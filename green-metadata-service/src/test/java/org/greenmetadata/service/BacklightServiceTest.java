package org.greenmetadata.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.greenmetadata.Timeline;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.ffmpeg.Analysis;
import org.greenmetadata.ffmpeg.DecodeOptions;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.floor.FloorMeasure;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.schedule.BacklightSchedule;
import org.greenmetadata.schedule.Scheduler;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.FileServer;
import org.greenmetadata.ts.TsFile;
import org.greenmetadata.ts.TsOptions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the service on loopback, to test its analyses, its cache, and which videos it may reach. */
class BacklightServiceTest {
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  @TempDir Path folder;
  private Path media;
  private Path cache;
  private BacklightService service;

  @BeforeEach
  void makeMedia() throws IOException {
    media = Files.createDirectory(folder.resolve("media"));
    cache = folder.resolve("cache");
    Ffmpeg.clip(media.resolve("a b.mp4"), 3, "");
  }

  @AfterEach
  void stop() throws IOException {
    service.close();
  }

  private void start(UnaryOperator<BacklightService.Builder> change) throws IOException {
    if (service != null) {
      service.close();
    }
    service = change.apply(BacklightService.builder(media, cache).port(0)).start();
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + service.port() + path));
  }

  private HttpResponse<byte[]> get(String path) throws Exception {
    return client.send(request(path).build(), HttpResponse.BodyHandlers.ofByteArray());
  }

  private HttpResponse<byte[]> getWhenReady(String path) throws Exception {
    for (int tries = 0; tries < 1200; tries++) {
      HttpResponse<byte[]> response = get(path);
      if (response.statusCode() != 202) {
        return response;
      }
      Thread.sleep(50);
    }
    throw new AssertionError("never ready: " + path);
  }

  private static String metadata(String name) {
    return "/v1/metadata?video=" + URLEncoder.encode(name, StandardCharsets.UTF_8);
  }

  private static String text(HttpResponse<byte[]> response) {
    return response.statusCode() + " " + new String(response.body(), StandardCharsets.UTF_8);
  }

  private static void assertSameAsAnalysis(HttpResponse<byte[]> response, Path video)
      throws IOException {
    try (Mp4File file = Mp4File.open(response.body())) {
      assertThat(file.read()).contains(Analysis.of(video, GeneratorSettings.DEFAULT).timeline());
    }
  }

  @Test
  void inATsOfTwoProgramsTheOneWithMetadataIsAnalysed() throws Exception {
    Path two = folder.resolve("two.ts");
    Ffmpeg.run(
        "-i % -map 0:v -map 0:v -c:v mpeg2video -filter:v:1 negate -program st=0 -program st=1 %",
        media.resolve("a b.mp4"), two);
    Timeline second;
    try (TsFile file = TsFile.open(two, TsOptions.DEFAULT.withProgram(2));
        VideoReader reader =
            VideoReader.open(two, DecodeOptions.DEFAULT.withVideoId(file.videoId()))) {
      second = Analysis.of(reader, GeneratorSettings.DEFAULT).timeline();
      file.mux(second, media.resolve("two.ts"));
    }
    start(builder -> builder);
    try (Mp4File served = Mp4File.open(getWhenReady(metadata("two.ts")).body())) {
      assertThat(served.read()).contains(second);
    }
  }

  @Test
  void headOfAMissingVideoAnswers404() throws Exception {
    start(builder -> builder);
    HttpRequest head =
        request(metadata("absent.mp4")).method("HEAD", HttpRequest.BodyPublishers.noBody()).build();
    assertThat(client.send(head, HttpResponse.BodyHandlers.discarding()).statusCode())
        .isEqualTo(404);
  }

  @Test
  void oneAnalysisServesEveryRequestDeviceAndSsim() throws Exception {
    start(builder -> builder);
    HttpResponse<byte[]> first = get(metadata("a b.mp4"));
    assertThat(first.statusCode()).isEqualTo(202);
    assertThat(first.headers().firstValueAsLong("Retry-After")).isPresent();
    List<CompletableFuture<HttpResponse<Void>>> crowd =
        Stream.generate(
                () ->
                    client.sendAsync(
                        request(metadata("./a b.mp4")).build(),
                        HttpResponse.BodyHandlers.discarding()))
            .limit(30)
            .toList();
    assertThat(crowd).allMatch(answer -> answer.join().statusCode() / 100 == 2);
    HttpResponse<byte[]> ready = getWhenReady(metadata("a b.mp4"));
    assertSameAsAnalysis(ready, media.resolve("a b.mp4"));
    String tag = ready.headers().firstValue("ETag").orElseThrow();
    assertThat(
            client
                .send(
                    request(metadata("a b.mp4")).header("If-None-Match", tag).build(),
                    HttpResponse.BodyHandlers.discarding())
                .statusCode())
        .isEqualTo(304);
    for (String device : List.of("default", "nexus-9")) {
      for (double ssim : new double[] {0.9, 0.97}) {
        byte[] file =
            get("/v1/backlight?video=a+b.mp4&device="
                    + device
                    + (ssim == 0.9 ? "" : "&ssim=" + ssim))
                .body();
        assertThat(new String(file, StandardCharsets.UTF_8))
            .isEqualTo(scheduledDirectly(DisplayProfile.devices().get(device), ssim));
      }
    }
    assertThat(text(get("/health"))).contains("\"analysesCompleted\":1,", "\"status\":\"ok\"");
    assertThat(text(get("/v1/devices"))).contains("\"name\":\"galaxy-tab-2-7\"");
  }

  private String scheduledDirectly(DisplayProfile display, double ssim) throws IOException {
    DoubleStream.Builder floors = DoubleStream.builder();
    try (VideoReader reader = VideoReader.open(media.resolve("a b.mp4"), DecodeOptions.DEFAULT)) {
      reader.<Integer>measure(
          () -> (index, picture) -> FloorMeasure.ssim(ssim).floors(picture)[0],
          (time, floor) -> floors.add(display.backlightFor(floor)));
    }
    StringBuilder text = new StringBuilder();
    BacklightSchedule.of(
            LongStream.range(0, 75).map(i -> 40_000 * i).toArray(),
            Scheduler.forDisplay(display, 25).schedule(floors.build().toArray()),
            false)
        .write(text);
    return text.toString();
  }

  @Test
  void theCacheSurvivesARestartAndAKillAndNoticesAChange() throws Exception {
    start(builder -> builder);
    byte[] before = getWhenReady(metadata("a b.mp4")).body();
    assertThatThrownBy(() -> BacklightService.builder(media, cache).port(0).start())
        .hasMessageContaining("another running service");
    Path partial = Files.writeString(cache.resolve(".greenmeta-1.part"), "half");
    start(builder -> builder);
    assertThat(get(metadata("a b.mp4")).body()).isEqualTo(before);
    assertThat(partial).doesNotExist();
    for (File entry : cache.toFile().listFiles((dir, name) -> name.endsWith(".metadata"))) {
      Files.write(entry.toPath(), Arrays.copyOf(Files.readAllBytes(entry.toPath()), 99));
    }
    assertThat(get(metadata("a b.mp4")).statusCode()).isEqualTo(202);
    assertThat(getWhenReady(metadata("a b.mp4")).body()).isEqualTo(before);
    Ffmpeg.clip(media.resolve("a b.mp4"), 2, "");
    assertSameAsAnalysis(getWhenReady(metadata("a b.mp4")), media.resolve("a b.mp4"));
  }

  @Test
  void theCacheIsBounded() throws Exception {
    start(builder -> builder.cacheBytes(9000));
    for (int i = 0; i < 6; i++) {
      Files.copy(media.resolve("a b.mp4"), media.resolve(i + ".mp4"));
      assertThat(getWhenReady(metadata(i + ".mp4")).statusCode()).isEqualTo(200);
    }
    assertThat(Stream.of(cache.toFile().listFiles()).mapToLong(File::length).sum())
        .isBetween(2000L, 9000L);
    assertThat(get(metadata("0.mp4")).statusCode()).isEqualTo(202);
    start(builder -> builder.cacheBytes(100));
    assertThat(text(getWhenReady(metadata("1.mp4"))))
        .startsWith("500")
        .contains("larger than the whole cache");
  }

  @Test
  void aFailureGivesItsCauseAndIsNotRetried() throws Exception {
    Files.writeString(media.resolve("bad.mp4"), "not a video");
    start(builder -> builder);
    assertThat(text(getWhenReady(metadata("bad.mp4"))))
        .startsWith("422")
        .contains("not a video")
        .doesNotContain(folder.toString());
    start(builder -> builder);
    assertThat(get(metadata("bad.mp4")).statusCode()).isEqualTo(422);
    for (String query :
        List.of(
            "",
            "?video=a+b.mp4",
            "?video=a+b.mp4&device=crt",
            "?video=a+b.mp4&device=default&ssim=NaN")) {
      assertThat(text(get("/v1/backlight" + query))).startsWith("400 {\"error\":");
    }
    assertThat(text(get("/nothing"))).startsWith("404 {\"error\":");
  }

  @Test
  void nothingOutsideTheFolderAndTheListedOriginsIsReached() throws Exception {
    Path outside = Files.createDirectory(folder.resolve("media-outside"));
    Path secret = Ffmpeg.clip(outside.resolve("secret.ts"), 1, "");
    Files.createSymbolicLink(media.resolve("link.ts"), secret);
    Files.createSymbolicLink(media.resolve("dir"), outside);
    try (FileServer listed = new FileServer(media);
        FileServer unlisted = new FileServer(outside)) {
      listed.route(
          "/moved",
          exchange -> {
            exchange.getResponseHeaders().set("Location", unlisted.url("secret.ts"));
            exchange.sendResponseHeaders(302, -1);
          });
      Files.writeString(
          media.resolve("list.m3u8"),
          "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n"
              + unlisted.url("secret.ts")
              + "\n#EXT-X-ENDLIST\n");
      Files.writeString(media.resolve("concat.mp4"), "ffconcat version 1.0\nfile link.ts\n");
      start(builder -> builder);
      assertThat(get(metadata(listed.url("a%20b.mp4"))).statusCode()).isEqualTo(403);
      assertThat(listed.requests()).isZero();
      start(builder -> builder.allowOrigin(URI.create(listed.url(""))));
      for (String name :
          List.of(
              "../media-outside/secret.ts",
              secret.toString(),
              "link.ts",
              "dir/secret.ts",
              "dir/../media-outside/secret.ts",
              "file:" + secret,
              ".",
              "a\0b")) {
        assertThat(get(metadata(name)).statusCode()).as(name).isEqualTo(404);
      }
      String withUser =
          listed.url("").replaceFirst("/$", "@")
              + unlisted.url("secret.ts").substring("http://".length());
      for (String name : List.of(unlisted.url("secret.ts"), secret.toUri().toString(), withUser)) {
        assertThat(get(metadata(name)).statusCode()).as(name).isEqualTo(403);
      }
      assertThat(text(getWhenReady(metadata(listed.url("moved")))))
          .startsWith("502")
          .contains("redirects");
      for (String name : List.of("list.m3u8", "concat.mp4", listed.url("list.m3u8"))) {
        assertThat(getWhenReady(metadata(name)).statusCode()).as(name).isEqualTo(422);
      }
      assertSameAsAnalysis(
          getWhenReady(metadata(listed.url("a%20b.mp4"))), media.resolve("a b.mp4"));
      assertThat(unlisted.requests()).isZero();
    }
  }

  @Test
  void aFullQueueAnswers503() throws Exception {
    CompletableFuture<Void> release = new CompletableFuture<>();
    try (FileServer origin = new FileServer(media)) {
      origin.route(
          "/slow",
          exchange -> {
            if (exchange.getRequestMethod().equals("GET")) {
              release.join();
            }
            exchange.sendResponseHeaders(200, -1);
          });
      Files.copy(media.resolve("a b.mp4"), media.resolve("c.mp4"));
      start(builder -> builder.queueSize(1).allowOrigin(URI.create(origin.url(""))));
      List<Integer> statuses = new ArrayList<>();
      for (String name : List.of(origin.url("slow"), "a b.mp4", "c.mp4", "a b.mp4")) {
        statuses.add(get(metadata(name)).statusCode());
      }
      release.complete(null);
      assertThat(statuses).containsExactly(202, 202, 503, 202);
      assertThat(getWhenReady(metadata("a b.mp4")).statusCode()).isEqualTo(200);
      assertThat(getWhenReady(metadata("c.mp4")).statusCode()).isEqualTo(200);
    }
  }
}

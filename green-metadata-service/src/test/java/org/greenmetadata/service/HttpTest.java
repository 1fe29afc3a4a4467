package org.greenmetadata.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.greenmetadata.ffmpeg.Analysis;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Nginx;
import org.greenmetadata.testing.Programs;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tests the HTTP that caches and browsers rely on: ETags, gzip, ranges and CORS; and the metrics.
 */
class HttpTest {
  private static final String PATH = "/v1/metadata?video=a.mp4";
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  @TempDir static Path folder;
  private static BacklightService service;
  private static byte[] whole;
  private static String tag;

  @BeforeAll
  static void start() throws Exception {
    Ffmpeg.clip(Files.createDirectory(folder.resolve("media")).resolve("a.mp4"), 8, "");
    service =
        BacklightService.builder(folder.resolve("media"), folder.resolve("cache"))
            .port(0)
            .corsOrigin("https://Player.example:443/")
            .start();
    whole = ready(service).body();
    tag = field(get(), "ETag");
  }

  @AfterAll
  static void stop() throws IOException {
    service.close();
  }

  private static HttpResponse<byte[]> ready(BacklightService from) {
    Programs.await("the analysis", () -> send(from.port(), "GET", PATH).statusCode() != 202);
    return send(from.port(), "GET", PATH);
  }

  private static HttpResponse<byte[]> send(
      int port, String method, String path, String... headers) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
            .method(method, HttpRequest.BodyPublishers.noBody());
    return CLIENT
        .sendAsync(
            (headers.length == 0 ? request : request.headers(headers)).build(),
            HttpResponse.BodyHandlers.ofByteArray())
        .join();
  }

  private static HttpResponse<byte[]> get(String... headers) {
    return send(service.port(), "GET", PATH, headers);
  }

  private static String field(HttpResponse<?> response, String name) {
    return String.join(", ", response.headers().allValues(name));
  }

  @Test
  void a304HasNoContentHeaders() {
    for (String known : List.of(tag, "W/" + tag, "\"other\", " + tag, "*")) {
      HttpResponse<byte[]> response = get("If-None-Match", known);
      assertThat(response.statusCode()).isEqualTo(304);
      assertThat(response.headers().map())
          .doesNotContainKeys("content-type", "content-length", "transfer-encoding")
          .containsKeys("date", "etag", "cache-control");
      assertThat(field(response, "Vary"))
          .isEqualTo(field(get(), "Vary"))
          .contains("Accept-Encoding");
    }
  }

  @Test
  void plainAndGzipBodiesHaveDifferentETags() throws IOException {
    HttpResponse<byte[]> packed = get("Accept-Encoding", "br, gzip;q=0.5");
    assertThat(new GZIPInputStream(new ByteArrayInputStream(packed.body())).readAllBytes())
        .isEqualTo(whole);
    assertThat(get("If-None-Match", field(packed, "ETag")).statusCode()).isEqualTo(200);
    assertThat(get("Accept-Encoding", "*, gzip;q=0").body()).isEqualTo(whole);
    assertThat(field(send(service.port(), "HEAD", PATH), "Content-Length"))
        .isEqualTo("" + whole.length);
  }

  @ParameterizedTest
  @CsvSource({"0-9,0,10", "10-,10,99999", "-5,-5,99999", "7-99999999999999999999,7,99999"})
  void aRangeIsServed(String range, int from, int to) {
    int start = Math.floorMod(from, whole.length);
    int end = Math.min(to, whole.length);
    HttpResponse<byte[]> response =
        get("Range", "bytes=" + range, "Accept-Encoding", "gzip", "If-Range", tag);
    assertThat(response.statusCode() + " " + field(response, "Content-Range"))
        .isEqualTo("206 bytes " + start + "-" + (end - 1) + "/" + whole.length);
    assertThat(response.body()).isEqualTo(Arrays.copyOfRange(whole, start, end));
  }

  @Test
  void otherRangesAndConditionsGetTheirStatus() {
    assertThat(field(get("Range", "bytes=999999-"), "Content-Range"))
        .isEqualTo("bytes */" + whole.length);
    assertThat(
            Stream.of(
                    get("Range", "bytes=-0"),
                    get("Range", "bytes=0-1,5-6"),
                    get("Range", "bytes=0-1", "If-Range", "\"old\""),
                    get("If-Match", "\"old\""),
                    send(service.port(), "POST", PATH))
                .map(HttpResponse::statusCode))
        .containsExactly(416, 200, 200, 412, 405);
  }

  @Test
  void corsAllowsOnlyTheListedOrigin() {
    assertThat(field(get("Origin", "https://player.example"), "Access-Control-Allow-Origin"))
        .isEqualTo("https://player.example");
    assertThat(get("Origin", "https://other.example").headers().map())
        .doesNotContainKey("access-control-allow-origin");
    // If Vary came on two lines, nginx would heed only the last.
    assertThat(get().headers().allValues("Vary")).containsExactly("Origin, Accept-Encoding");
    assertThat(
            field(
                send(service.port(), "OPTIONS", PATH, "Origin", "https://player.example"),
                "Access-Control-Allow-Headers"))
        .contains("If-None-Match");
  }

  @Test
  void metricsCountRequestsAndAnalyses() {
    send(service.port(), "GET", "/made-up");
    Programs.await(
        "the count",
        () -> metrics().contains("greenmeta_requests_total{route=\"other\",status=\"404\"} 1"));
    assertThat(metrics())
        .contains(
            "greenmeta_analyses_total{outcome=\"completed\"} 1",
            "greenmeta_analyses_waiting 0",
            "greenmeta_analysis_seconds_count 1");
  }

  private static String metrics() {
    return new String(send(service.port(), "GET", "/metrics").body(), StandardCharsets.UTF_8);
  }

  @Test
  void oneCacheFolderKeepsResultsOfDifferentSettingsApart(@TempDir Path cache) throws IOException {
    GeneratorSettings other =
        GeneratorSettings.DEFAULT.withTargets(List.of(33)).withKeptHighlights(50);
    for (GeneratorSettings settings :
        List.of(
            GeneratorSettings.DEFAULT,
            other,
            other.withKeptHighlights(90),
            GeneratorSettings.DEFAULT)) {
      try (BacklightService own =
              BacklightService.builder(folder.resolve("media"), cache)
                  .port(0)
                  .settings(settings)
                  .start();
          Mp4File file = Mp4File.open(ready(own).body())) {
        assertThat(file.read())
            .contains(Analysis.of(folder.resolve("media/a.mp4"), settings).timeline());
      }
    }
    assertThat(cache.toFile().list((in, name) -> name.endsWith(".metadata"))).hasSize(3);
  }

  @Test
  void aCachingNginxServesTheRightEncodingAfterRevalidating(@TempDir Path home) throws Exception {
    Programs.onlyInFullRun();
    int port = Nginx.freePort();
    Nginx proxy =
        new Nginx(
            home,
            """
            access_log off;
            proxy_cache_path cache keys_zone=green:1m;
            server {
              listen 127.0.0.1:%d;
              location / {
                proxy_pass http://127.0.0.1:%d;
                proxy_cache green; proxy_cache_revalidate on; proxy_cache_valid 200 1s; proxy_ignore_headers Cache-Control;
                add_header X-Cache $upstream_cache_status;
              }
            }
            """
                .formatted(port, service.port()));
    try (proxy) {
      for (String coding : List.of("gzip", "identity")) {
        byte[] direct = get("Accept-Encoding", coding).body();
        Programs.await(
            "a revalidation",
            () -> {
              HttpResponse<byte[]> response = send(port, "GET", PATH, "Accept-Encoding", coding);
              assertThat(response.body()).isEqualTo(direct);
              assertThat(field(response, "Content-Type")).isEqualTo("application/mp4");
              return field(response, "X-Cache").equals("REVALIDATED");
            });
      }
      assertThat(send(port, "GET", PATH, "Range", "bytes=4-7").body())
          .asString(StandardCharsets.US_ASCII)
          .isEqualTo("ftyp");
    }
  }
}

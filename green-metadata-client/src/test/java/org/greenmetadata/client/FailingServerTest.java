package org.greenmetadata.client;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.zip.GZIPOutputStream;
import org.greenmetadata.client.Lookup.Outcome;
import org.greenmetadata.testing.FileServer;
import org.greenmetadata.testing.Nginx;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real connections to servers that fail, stall, or try to lead the client astray. */
class FailingServerTest {
  private static final MetadataClient CLIENT = MetadataClient.builder().looksBeside(false).build();

  @TempDir static Path folder;
  private static Path film;
  private final CompletableFuture<Void> testEnded = new CompletableFuture<>();
  private FileServer server;

  @BeforeAll
  static void makeFilm() throws IOException {
    film = Films.muxed(Films.plain(folder.resolve("plain.mp4"), ""), folder.resolve("film.mp4"));
  }

  @BeforeEach
  void serve() throws IOException {
    server = new FileServer(folder);
  }

  @AfterEach
  void stop() {
    testEnded.complete(null);
    server.close();
  }

  private Lookup lookUp(MetadataClient client, String name, HttpHandler handler) {
    server.route("/" + name, handler);
    return client.find(server.url(name + "?token=secret"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "404 | 1 | the server answered 404: no such file",
        "403 | 1 | the server answered 403: access is refused",
        "400 | 1 | the server answered 400",
        "503 | 3 | the server answered 503"
      })
  void onlyWhatMayPassIsAskedAgain(int status, int requests, String reason) {
    Lookup lookup = lookUp(CLIENT, "a.mp4", exchange -> Films.answer(exchange, status, "secret"));
    assertThat(lookup.outcome()).isEqualTo(Outcome.UNREADABLE);
    assertThat(lookup.reason()).isEqualTo(reason);
    assertThat(server.requests()).isEqualTo(requests);
  }

  @Test
  void aWaitThatIsTooLongIsNotBegun() {
    Lookup lookup =
        lookUp(
            CLIENT,
            "a.mp4",
            exchange ->
                Films.answer(
                    exchange,
                    503,
                    Map.of("Retry-After", "Fri, 31 Dec 2100 23:59:59 GMT"),
                    new byte[0]));
    assertThat(lookup.reason()).isEqualTo("the server answered 503, and is not ready in time");
    assertThat(server.requests()).isEqualTo(1);
  }

  @Test
  void aClosedPortIsOneLine() throws IOException {
    assertThat(
            CLIENT
                .find("http://user:secret@127.0.0.1:" + Nginx.freePort() + "/a.mp4?secret")
                .reason())
        .isEqualTo("the server cannot be reached");
  }

  @ParameterizedTest
  @CsvSource({"false", "true"})
  void aStalledServerIsGivenUp(boolean afterTheHeaders) {
    MetadataClient impatient = MetadataClient.builder(Fetcher.http(Duration.ofMillis(100))).build();
    Lookup lookup =
        lookUp(
            impatient,
            "a.mp4",
            exchange -> {
              if (afterTheHeaders) {
                exchange.sendResponseHeaders(200, 100_000);
                exchange.getResponseBody().flush();
              }
              testEnded.join();
            });
    assertThat(lookup.reason()).isEqualTo("the server has stopped answering");
  }

  @Test
  void aTrickleIsGivenUp() {
    MetadataClient impatient = MetadataClient.builder().timeout(Duration.ofSeconds(1)).build();
    Lookup lookup =
        lookUp(
            impatient,
            "a.mp4",
            exchange -> {
              exchange.sendResponseHeaders(200, 0);
              while (!testEnded.isDone()) {
                exchange.getResponseBody().write(0);
                exchange.getResponseBody().flush();
                LockSupport.parkNanos(20_000_000);
              }
            });
    assertThat(lookup.reason()).isEqualTo("the server is too slow");
  }

  @Test
  void anInterruptEndsALookUp() throws InterruptedException {
    CompletableFuture<Void> asked = new CompletableFuture<>();
    CompletableFuture<Lookup> result = new CompletableFuture<>();
    Thread thread =
        new Thread(
            () ->
                result.complete(
                    lookUp(
                        CLIENT,
                        "a.mp4",
                        exchange -> {
                          asked.complete(null);
                          testEnded.join();
                        })));
    thread.start();
    asked.join();
    thread.interrupt();
    assertThat(result.join().reason()).isEqualTo("the request was cancelled");
    assertThat(server.requests()).isEqualTo(1);
  }

  @Test
  void anEndlessCompressedPlaylistIsCutOff() {
    Lookup lookup =
        lookUp(
            CLIENT,
            "a.m3u8",
            exchange -> {
              exchange.getResponseHeaders().set("Content-Encoding", "gzip");
              exchange.sendResponseHeaders(200, 0);
              OutputStream out = new GZIPOutputStream(exchange.getResponseBody());
              while (!testEnded.isDone()) {
                out.write(new byte[1 << 20]);
              }
            });
    assertThat(lookup.reason()).isEqualTo("the download would take more than 64 MiB");
  }

  @Test
  void aLiveChannelUnderAPlaylistsNameIsNotDownloaded() {
    byte[] packet = Arrays.copyOf(new byte[] {0x47, 0x1F, (byte) 0xFF, 0x10}, 188);
    Lookup lookup =
        lookUp(
            CLIENT,
            "a.m3u8",
            exchange -> {
              exchange.sendResponseHeaders(200, 0);
              while (!testEnded.isDone()) {
                exchange.getResponseBody().write(packet);
              }
            });
    assertThat(lookup.reason()).isEqualTo("the server sent a transport stream in its place");
  }

  @Test
  void withoutRangesASmallFileIsReadOnceAndALargeOneIsLeftToThePlayer() throws IOException {
    byte[] small = Files.readAllBytes(film);
    assertThat(
            lookUp(CLIENT, "small.mp4", exchange -> Films.answer(exchange, 200, Map.of(), small))
                .timeline())
        .contains(Films.read(film));
    assertThat(server.requests()).isEqualTo(1);
    byte[] large =
        ByteBuffer.allocate(4 << 20)
            .putInt(3 << 20)
            .put("mdat".getBytes(StandardCharsets.US_ASCII))
            .array();
    assertThat(
            lookUp(CLIENT, "large.mp4", exchange -> Films.answer(exchange, 200, Map.of(), large))
                .reason())
        .isEqualTo("the server does not send byte ranges, so the video would be downloaded twice");
    server.route("/large.mp4.green.mp4", exchange -> Films.answer(exchange, 200, Map.of(), small));
    assertThat(MetadataClient.builder().build().find(server.url("large.mp4")).timeline())
        .contains(Films.read(film));
  }

  @ParameterizedTest
  @CsvSource({"1,FOUND", "99,UNREADABLE"})
  void aFileThatChangesIsReadAgainOnce(int changes, Outcome outcome) throws IOException {
    byte[] bytes = Files.readAllBytes(film);
    AtomicInteger requests = new AtomicInteger();
    Lookup lookup =
        lookUp(
            CLIENT,
            "a.mp4",
            exchange -> {
              String[] range = exchange.getRequestHeaders().getFirst("Range").split("[=-]", -1);
              int from = Integer.parseInt(range[1]);
              int last = Integer.parseInt(range[2]);
              Films.answer(
                  exchange,
                  206,
                  Map.of(
                      "ETag",
                      "\"" + Math.min(changes, requests.getAndIncrement()) + "\"",
                      "Content-Range",
                      "bytes " + from + "-" + last + "/" + bytes.length),
                  Arrays.copyOfRange(bytes, from, last + 1));
            });
    assertThat(lookup.outcome()).isEqualTo(outcome);
    assertThat(lookup.reason())
        .isEqualTo(changes == 1 ? "" : "the file changed on the server while it was read");
    assertThat(requests).hasValue(4);
  }

  @Test
  void aRedirectCannotLoopOrLeadToAFile() {
    assertThat(lookUp(CLIENT, "loop", exchange -> Films.redirect(exchange, "loop?secret")).reason())
        .isEqualTo("the server redirects more than 10 times");
    assertThat(
            lookUp(CLIENT, "file", exchange -> Films.redirect(exchange, film.toUri().toString()))
                .reason())
        .endsWith("a server may name only http and https addresses");
  }

  @Test
  void headersAndPasswordsGoOnlyToTheNamedOrigin() throws IOException {
    List<String> seen = new CopyOnWriteArrayList<>();
    Fetcher recording =
        (address, headers) -> {
          seen.add(
              address.getPath()
                  + " "
                  + headers.get("X-Token")
                  + " "
                  + headers.get("Authorization"));
          return Fetcher.http().get(address, headers);
        };
    try (FileServer other = new FileServer(folder)) {
      server.route("/first", exchange -> Films.redirect(exchange, "second"));
      server.route("/second", exchange -> Films.redirect(exchange, other.url("film.mp4")));
      URI named = URI.create(server.url("first").replace("//", "//me:pw@"));
      MetadataClient client = MetadataClient.builder(recording).header("X-Token", "t").build();
      assertThat(client.find(named).timeline()).contains(Films.read(film));
    }
    assertThat(seen)
        .containsExactly(
            "/first t Basic bWU6cHc=",
            "/second t Basic bWU6cHc=",
            "/film.mp4 null null",
            "/film.mp4 null null");
  }

  @Test
  void aFetchersOwnMessageLosesItsTokens() {
    Fetcher failing =
        (address, headers) -> {
          throw new IOException(
              "cannot get " + address + " with " + headers.get("X-Token") + "\nat all");
        };
    MetadataClient client = MetadataClient.builder(failing).header("X-Token", "secret").build();
    assertThat(client.find(server.url("a.mp4?token=hidden")).reason())
        .isEqualTo("the download failed: cannot get " + server.url("a.mp4") + " with ...?at all");
  }
}

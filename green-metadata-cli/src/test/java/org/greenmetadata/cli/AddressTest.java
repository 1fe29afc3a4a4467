package org.greenmetadata.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.greenmetadata.cli.RecordingServer.Answer;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Programs;
import org.greenmetadata.testing.Programs.Result;
import org.greenmetadata.testing.Project;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The reading commands take an address, and give what they give for the same file on disk. */
class AddressTest {
  private static final String SECRET = "s3cr3t";

  @TempDir static Path site;
  @TempDir Path folder;
  private RecordingServer server;

  /** Noise makes the media far larger than the first block that is read of any file. */
  @BeforeAll
  static void publish() throws IOException {
    Path plain = site.resolve("plain.mp4");
    Ffmpeg.run(
        "-f lavfi -i color=0x404040:s=160x96:d=3,noise=alls=30:allf=t,hue=b=sin(t) -c:v libopenh264 -b:v 1500k -g 25 %",
        plain);
    Cli.ok("mux", plain, "-o", site.resolve("film.mp4"));
    Ffmpeg.run("-i % -c copy -movflags frag_keyframe+empty_moov %", plain, site.resolve("f.mp4"));
    Cli.ok("mux", site.resolve("f.mp4"), "-o", site.resolve("fragments.mp4"));
    Ffmpeg.run("-i % -c copy %", plain, site.resolve("plain.ts"));
    Cli.ok("mux", site.resolve("plain.ts"), "-o", site.resolve("film.ts"));
    Ffmpeg.run("-i % -c copy %", plain, site.resolve("my film.mkv"));
    Cli.ok("analyze", site.resolve("my film.mkv"), "-o", site.resolve("my film.mkv.json"));
    publishHls(plain, "ts", "");
    publishHls(plain, "fmp4", " -hls_segment_type fmp4");
    publishHls(plain, "ranges", " -hls_flags single_file");
    Files.write(
        site.resolve("ts/sections.m3u8"),
        Files.readAllLines(site.resolve("ts/master.m3u8")).stream()
            .filter(line -> !line.contains("SESSION-DATA"))
            .toList());
    Path manifest = Files.createDirectory(site.resolve("dash")).resolve("in.mpd");
    Ffmpeg.run("-i % -map 0 -map 0 -c copy -seg_duration 1 -f dash %", plain, manifest);
    Cli.ok("dash", manifest, "-o", site.resolve("dash/out.mpd"));
  }

  private static void publishHls(Path video, String name, String options) throws IOException {
    Path in = Files.createDirectory(site.resolve(name + ".in"));
    Ffmpeg.run(
        "-i % -c copy -hls_time 1 -hls_playlist_type vod -master_pl_name master.m3u8"
            + options
            + " %",
        video,
        in.resolve("v.m3u8"));
    Cli.ok("hls", in.resolve("master.m3u8"), "--out-dir", site.resolve(name));
  }

  @BeforeEach
  void startServer() throws IOException {
    server = new RecordingServer(site);
  }

  @AfterEach
  void stopServer() {
    server.close();
  }

  private String withToken(String file) {
    return server.url(file).replace("//", "//user:" + SECRET + "@") + "?token=" + SECRET;
  }

  /** Runs a command on an address, and checks that no byte of any file was sent twice. */
  private Result fetchingOnce(Object... args) {
    server.answers.clear();
    Result result = Cli.ok(args);
    Map<String, BitSet> sent = new HashMap<>();
    for (Answer answer : server.answers) {
      BitSet bytes = sent.computeIfAbsent(answer.file(), file -> new BitSet());
      assertThat(bytes.get(answer.start(), answer.end()).cardinality())
          .as("bytes sent again in %s of %s", answer, server.answers)
          .isZero();
      bytes.set(answer.start(), answer.end());
    }
    assertThat(result.out() + result.err()).doesNotContain(SECRET);
    return result;
  }

  /** Expects exit code 1 and one line that names the address without its secrets. */
  private String refused(String file, Object... args) {
    Result result = Cli.run(args);
    assertThat(result.exit()).as("%s", result).isOne();
    assertThat(result.out()).isEmpty();
    assertThat(result.err())
        .hasLineCount(1)
        .startsWith("greenmeta: " + server.url(file) + ": ")
        .doesNotContain(SECRET, "Exception");
    return result.err();
  }

  private static String badUsage(Object... args) {
    Result result = Cli.run(args);
    assertThat(result.exit()).as("%s", result).isEqualTo(2);
    assertThat(result.err()).hasLineCount(1).doesNotContain(SECRET);
    return result.err();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "film.mp4",
        "fragments.mp4",
        "film.ts",
        "my film.mkv",
        "ts/master.m3u8",
        "ts/sections.m3u8",
        "ts/v.m3u8",
        "fmp4/master.m3u8",
        "fmp4/v.m3u8",
        "ranges/master.m3u8",
        "dash/out.mpd"
      })
  void anAddressGivesWhatTheFileGivesAndNoByteComesTwice(String name) {
    Path file = site.resolve(name);
    String address = withToken(name);
    assertThat(fetchingOnce("extract", address).out()).isEqualTo(Cli.ok("extract", file).out());
    assertThat(fetchingOnce("inspect", address).out())
        .isEqualTo(
            Cli.ok("inspect", file)
                .out()
                .replace(file.toString(), server.url(name).replace(" ", "%20")));
    assertThat(fetchingOnce("verify", address).out())
        .startsWith("ok: ")
        .isEqualTo(Cli.ok("verify", file).out());
  }

  /** Each input is decoded four times, so a plain run takes only four of them. */
  @ParameterizedTest
  @CsvSource({
    "film.mp4,true", "ts/master.m3u8,true", "dash/out.mpd,true", "my film.mkv,true",
    "fragments.mp4,false", "film.ts,false", "ts/sections.m3u8,false", "ts/v.m3u8,false",
    "fmp4/master.m3u8,false", "fmp4/v.m3u8,false", "ranges/master.m3u8,false"
  })
  void anAddressIsSimulatedAndReportedAsTheFileIs(String name, boolean inPlainRun) {
    if (!inPlainRun) {
      Programs.onlyInFullRun();
    }
    Path file = site.resolve(name);
    String address = withToken(name);
    assertThat(fetchingOnce("simulate", address, "--battery", 20, "--pictures").out())
        .isEqualTo(Cli.ok("simulate", file, "--battery", 20).out());
    fetchingOnce("report", address, "-o", folder.resolve("address.html"));
    Cli.ok("report", file, "-o", folder.resolve("file.html"));
    assertThat(folder.resolve("address.html")).hasSameBinaryContentAs(folder.resolve("file.html"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "film.mp4",
        "my film.mkv",
        "my film.mkv.json",
        "ts/master.m3u8",
        "fmp4/master.m3u8",
        "dash/out.mpd"
      })
  void aTrackIsReadWithoutTheMedia(String name) throws IOException {
    Path alone = folder.resolve("alone.json");
    Cli.ok("extract", site.resolve(name), "-o", alone);
    for (String command : List.of("inspect", "extract", "simulate")) {
      int before = server.requests();
      if (command.equals("simulate")) {
        assertThat(fetchingOnce(command, server.url(name), "--battery", 20).out())
            .isEqualTo(Cli.ok(command, alone, "--battery", 20).out());
      } else {
        fetchingOnce(command, server.url(name));
      }
      assertThat(server.requests() - before).isLessThanOrEqualTo(5);
      assertThat(server.answers).noneMatch(answer -> answer.file().matches(".*\\.(ts|m4s)"));
      assertThat(server.bytesSent()).isLessThan(Files.size(site.resolve("plain.mp4")) / 5);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain.mp4", "film.ts", "ts/sections.m3u8"})
  void simulateTakesThePicturesThatItHasToDownloadAnyway(String name) {
    assertThat(fetchingOnce("simulate", server.url(name)).out())
        .isEqualTo(Cli.ok("simulate", site.resolve(name)).out());
  }

  @Test
  void theDashLayoutOfAnEarlierReleaseIsReadToo() throws IOException {
    Path stored = Project.ROOT.resolve("green-metadata-cli/src/test/resources/stored/1.0.0/dash");
    try (RecordingServer earlier = new RecordingServer(stored)) {
      assertThat(Cli.ok("extract", earlier.url("out.mpd")).out())
          .isEqualTo(Cli.ok("extract", stored.resolve("out.mpd")).out());
      assertThat(earlier.answers)
          .extracting(Answer::file)
          .doesNotHaveDuplicates()
          .hasSizeGreaterThan(2);
    }
  }

  @Test
  void theDashStrategiesNeedNoMedia() {
    assertThat(fetchingOnce("simulate", withToken("dash/out.mpd")).out())
        .contains("strategy")
        .isEqualTo(Cli.ok("simulate", site.resolve("dash/out.mpd")).out());
    assertThat(server.answers).noneMatch(answer -> answer.file().contains("stream"));
  }

  @ParameterizedTest
  @CsvSource({"plain.mp4,true", "plain.mp4,false", "plain.ts,true", "my film.mkv,false"})
  void analyzeTakesAnAddressWhetherOrNotTheServerSendsRanges(String name, boolean ranges) {
    server.sendsRanges = ranges;
    fetchingOnce("analyze", withToken(name), "-o", folder.resolve("address.json"), "--json");
    Cli.ok("analyze", site.resolve(name), "-o", folder.resolve("file.json"));
    assertThat(folder.resolve("address.json")).hasSameBinaryContentAs(folder.resolve("file.json"));
  }

  @Test
  void metadataComesFromAnAddressToo() {
    assertThat(
            Cli.ok("verify", site.resolve("plain.mp4"), "--metadata", withToken("ts/master.m3u8"))
                .out())
        .startsWith("ok: 75 frames");
    refused("none.json", "verify", site.resolve("plain.mp4"), "--metadata", withToken("none.json"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"ts/master.m3u8", "dash/out.mpd"})
  void aPresentationIsResolvedAgainstWhereARedirectLeads(String name) {
    server.fault =
        (file, exchange) -> {
          exchange.getResponseHeaders().set("Location", server.url(name));
          return file.equals("watch") && RecordingServer.refuse(exchange, 302);
        };
    assertThat(Cli.ok("verify", server.url("watch")).out())
        .isEqualTo(Cli.ok("verify", site.resolve(name)).out());
  }

  @Test
  void aHeaderIsTypedOrReadFromAFile() throws IOException {
    server.fault =
        (file, exchange) ->
            !(("Bearer " + SECRET).equals(exchange.getRequestHeaders().getFirst("Authorization"))
                    && "1".equals(exchange.getRequestHeaders().getFirst("X-Tenant")))
                && RecordingServer.refuse(exchange, 401);
    String address = server.url("ts/master.m3u8");
    String header = "Authorization: Bearer " + SECRET;
    assertThat(refused("ts/master.m3u8", "verify", address, "--header", header)).contains("401");
    fetchingOnce("verify", address, "--header", header, "--header", "X-Tenant:1");
    Path file = Files.writeString(folder.resolve("h.json"), header + "\r\n\r\nX-Tenant: 1\n");
    fetchingOnce("verify", address, "--header", "@" + file);
    assertThat(Cli.refused(file, "extract", address, "--header", "@" + file, "-o", file, "--force"))
        .contains("one of the inputs");
  }

  @ParameterizedTest
  @ValueSource(strings = {"@-", "@/dev/stdin"})
  void aHeaderComesThroughAPipe(String argument) {
    Programs.need(Programs.onPath("sh").isPresent(), "a Unix shell");
    List<String> command =
        new ArrayList<>(List.of("sh", "-c", "echo \"$0\" | \"$@\"", "Authorization: " + SECRET));
    command.addAll(
        Cli.inNewJvm(List.of(), "inspect", server.url("film.mp4"), "--header", argument));
    Result result = Programs.run(command);
    assertThat(result.exit()).as("%s", result).isZero();
    assertThat(server.answers).extracting(Answer::authorization).containsOnly(SECRET);
  }

  @Test
  void aMistypedAddressShowsNoToken() {
    String address = withToken("film.mp4");
    assertThat(fetchingOnce("inspect", " " + address).out()).contains("Green Metadata in MP4");
    assertThat(badUsage("inspect", address.replace("//", "/"))).contains("is not a valid address");
    String bare = address.replace("http://", "");
    for (Result result :
        List.of(
            Cli.run("inspect", bare),
            Cli.run("verify", site.resolve("plain.mp4"), "--metadata", bare))) {
      assertThat(result.exit()).isOne();
      assertThat(result.err()).contains("an address starts with http://").doesNotContain(SECRET);
    }
  }

  @Test
  void aLoginPageIsNotTakenForAManifest() throws IOException {
    Files.writeString(site.resolve("login.mp4"), "\n<!doctype html><title>Log in</title>");
    assertThat(refused("login.mp4", "inspect", withToken("login.mp4"))).contains("sent a web page");
  }

  @Test
  void verifyRefusesAManifestWithoutMetadataBeforeItDownloadsTheVideo() {
    assertThat(refused("dash/in.mpd", "verify", server.url("dash/in.mpd")))
        .contains("no Green Metadata");
    assertThat(server.answers).extracting(Answer::file).containsExactly("dash/in.mpd");
  }

  @Test
  void verifyChecksTheTrackOfClearTsWithoutSections() throws IOException {
    Files.writeString(
        site.resolve("ts/track.m3u8"),
        Files.readString(site.resolve("ts/master.m3u8")).replace("v.m3u8", "../ts.in/v.m3u8"));
    Result result = Cli.ok("verify", server.url("ts/track.m3u8"));
    assertThat(result.out()).startsWith("ok: 75 frames");
    assertThat(result.err()).hasLineCount(1).contains("only the master's track is checked");
  }

  @Test
  void aHeaderStaysAtTheOriginOfTheVideo() throws IOException {
    try (RecordingServer other = new RecordingServer(site)) {
      String master =
          Files.readString(site.resolve("ts/master.m3u8"))
              .replace("v.m3u8", other.url("ts/v.m3u8"));
      Files.writeString(site.resolve("ts/elsewhere.m3u8"), master);
      String header = "Authorization: " + SECRET;
      Cli.ok("verify", server.url("ts/elsewhere.m3u8"), "--header", header);
      Cli.ok(
          "verify",
          server.url("plain.mp4"),
          "--metadata",
          other.url("film.mp4"),
          "--header",
          header);
      assertThat(server.answers)
          .isNotEmpty()
          .allMatch(answer -> SECRET.equals(answer.authorization()));
      assertThat(other.answers).isNotEmpty().allMatch(answer -> answer.authorization() == null);
    }
  }

  @Test
  void badUsageNeverEchoesAToken() throws IOException {
    String address = withToken("film.mp4");
    Path file = Files.writeString(folder.resolve("token"), SECRET);
    for (String header :
        List.of(
            SECRET,
            "Bearer " + SECRET + ": x",
            "X: " + SECRET + "\n1",
            "@" + file,
            "Range: " + SECRET)) {
      assertThat(badUsage("inspect", address, "--header", header)).contains("header");
    }
    assertThat(badUsage("inspect", address, "--header", "Authorization:", "Bearer", SECRET))
        .contains("in quotes");
    assertThat(badUsage("inspect", address, "--headr", "X: " + SECRET))
        .contains("did you mean '--header'");
    badUsage("inspect", address, "-HX:" + SECRET);
    badUsage("inspect", address, address);
    badUsage("inspect", "http://user:" + SECRET + "@?" + SECRET);
    badUsage("extract", address, "-o", "--header=X:" + SECRET);
    badUsage("verify", address, "--base-url", "https://cdn.example/=" + site);
    badUsage(address);
    assertThat(server.requests()).isZero();
  }

  @Test
  void aCommandThatTakesNoAddressSaysSo() {
    String address = withToken("film.mp4");
    Path out = folder.resolve("out.mp4");
    for (String command : List.of("mux", "strip", "dash", "schedule", "compare")) {
      assertThat(badUsage(command, address, "-o", out)).contains("an address cannot be used here");
    }
    assertThat(badUsage("hls", address, "--out-dir", out))
        .contains("an address cannot be used here");
    assertThat(badUsage("calibrate", address, "--sysfs", folder))
        .contains("an address cannot be used here");
    assertThat(badUsage("calibrate", address.replace("//", "/"), "--sysfs", folder))
        .contains("an address cannot be used here");
    for (String command : List.of("extract", "report")) {
      assertThat(badUsage(command, address, "-o", address))
          .contains("an address cannot be used here");
    }
    assertThat(badUsage("analyze", address, "-o", "-")).contains("only mux, extract and inspect");
    assertThat(badUsage("analyze", address, "--out-dir", out)).contains("--out-dir takes files");
    assertThat(Cli.run("inspect", address.replace("http:", "ftp:")).err())
        .contains("only http and https")
        .doesNotContain(SECRET);
    assertThat(server.requests()).isZero();
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource({
    "none.mp4,none.mp4,404",
    "ts/master.m3u8,ts/v2.ts,404",
    "fmp4/master.m3u8,fmp4/v1.m4s,403",
    "dash/out.mpd,dash/chunk-stream1-00002.m4s,404"
  })
  void aRefusedFileEndsInOneLineAndNoOutput(String name, String refusedFile, int status) {
    server.fault =
        (file, exchange) -> file.equals(refusedFile) && RecordingServer.refuse(exchange, status);
    assertThat(refused(name, "report", withToken(name), "-o", folder.resolve("out.html")))
        .contains(server.url(refusedFile) + ": the server answered " + status);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aFileThatIsReplacedDuringTheDownloadIsRefused() {
    server.fault =
        (file, exchange) -> {
          exchange.getResponseHeaders().set("ETag", server.answers.isEmpty() ? "\"1\"" : "\"2\"");
          return false;
        };
    assertThat(
            refused(
                "plain.mp4", "analyze", withToken("plain.mp4"), "-o", folder.resolve("out.json")))
        .contains("changed on the server");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void anErrorPageInPlaceOfASegmentIsNamed() throws IOException {
    Files.writeString(site.resolve("ts/page.ts"), "<html>Please log in</html>");
    Files.writeString(
        site.resolve("ts/paged.m3u8"),
        Files.readString(site.resolve("ts/v.m3u8")).replace("v2.ts", "page.ts?token=" + SECRET));
    assertThat(refused("ts/paged.m3u8", "verify", server.url("ts/paged.m3u8")))
        .contains("the segment " + server.url("ts/page.ts") + " is cut off, or is not");
  }

  @ParameterizedTest
  @CsvSource({"ts/v.m3u8,v1.ts", "ts/master.m3u8,v.m3u8", "dash/out.mpd,chunk-stream"})
  void aServersPresentationNeverReachesALocalFile(String name, String reference)
      throws IOException {
    Path original = site.resolve(name);
    Files.writeString(
        site.resolve(name + ".local"),
        Files.readString(original)
            .replace(reference, original.resolveSibling(reference).toUri().toString()));
    assertThat(refused(name + ".local", "verify", server.url(name + ".local")))
        .contains("only http and https");
  }

  @ParameterizedTest
  @CsvSource({"ts/v.m3u8,v1.ts", "ts/master.m3u8,green-", "dash/out.mpd,chunk-stream"})
  void aLocalPresentationNeverReachesAServer(String name, String reference) throws IOException {
    Path copy = site.resolve(name + ".remote");
    Files.writeString(
        copy,
        Files.readString(site.resolve(name))
            .replace(
                reference, server.url(name.replaceFirst("/.*", "/") + reference + "?" + SECRET)));
    assertThat(Cli.refused(copy, "verify", copy)).doesNotContain(SECRET);
    assertThat(server.requests()).isZero();
  }

  @Test
  void verifyChecksBothTheSectionsAndTheTrackOfClearTs() throws IOException {
    Path dark = folder.resolve("dark.mp4");
    Ffmpeg.run("-f lavfi -i color=0x101010:s=160x96:d=3 -c:v libopenh264 %", dark);
    Path wrong = site.resolve("wrong");
    Cli.ok(
        "hls", site.resolve("ts.in/master.m3u8"), "--metadata", analyzed(dark), "--out-dir", wrong);
    Path wrongTrack = trackIn(wrong);
    // The right sections with the wrong track, and the wrong sections with the right track.
    Path mixed = site.resolve("mixed");
    Cli.ok("hls", site.resolve("ts.in/master.m3u8"), "--out-dir", mixed);
    Files.copy(wrongTrack, trackIn(mixed), StandardCopyOption.REPLACE_EXISTING);
    Files.copy(trackIn(site.resolve("ts")), wrongTrack, StandardCopyOption.REPLACE_EXISTING);

    for (String root : List.of(site + "/", server.url(""))) {
      Result track = Cli.run("verify", root + "mixed/master.m3u8");
      assertThat(track.exit()).isOne();
      assertThat(track.out().lines())
          .isNotEmpty()
          .allMatch(line -> line.contains("v.m3u8, with the master's track: "));
      Result sections = Cli.run("verify", root + "wrong/master.m3u8");
      assertThat(sections.exit()).isOne();
      assertThat(sections.out().lines())
          .isNotEmpty()
          .allMatch(line -> line.contains(" s: v.m3u8: "));
    }
  }

  private Path analyzed(Path video) {
    Cli.ok("analyze", video, "-o", folder.resolve("metadata.json"));
    return folder.resolve("metadata.json");
  }

  private static Path trackIn(Path presentation) throws IOException {
    try (Stream<Path> files = Files.list(presentation)) {
      return files.filter(file -> file.toString().endsWith(".mp4")).findFirst().orElseThrow();
    }
  }
}

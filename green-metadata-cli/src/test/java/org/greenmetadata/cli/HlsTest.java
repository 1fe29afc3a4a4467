package org.greenmetadata.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.greenmetadata.Timeline;
import org.greenmetadata.testing.Browser;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.FileServer;
import org.greenmetadata.testing.Programs;
import org.greenmetadata.testing.Project;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HlsTest {
  @TempDir static Path shared;
  private static Path source;
  @TempDir Path folder;
  private Path in;
  private Path out;

  @BeforeAll
  static void makeSource() {
    source = Packaged.source(shared);
  }

  @BeforeEach
  void nameFolders() {
    in = folder.resolve("in");
    out = folder.resolve("out");
  }

  private Path added(Path playlist, Object... options) {
    Cli.ok(
        Stream.concat(Stream.of("hls", playlist, "--out-dir", out), Stream.of(options)).toArray());
    return out.resolve(playlist.getFileName());
  }

  private static List<Integer> curve(Path file) throws IOException {
    Timeline timeline = Cli.extract(file);
    return IntStream.range(0, 150)
        .mapToObj(
            frame ->
                timeline
                    .sampleAt(timeline.startTime() + 3600L * frame)
                    .orElseThrow()
                    .sets()
                    .get(0)
                    .clipLevel(2))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "-hls_flags single_file", "-muxdelay 0"})
  void tsRenditionsShareOneCurveAndPassTheIndependentCheck(String options) throws IOException {
    Path master = added(Packaged.byFfmpeg(source, in, options));
    assertThat(Cli.json("verify", master, "--json").get("frames").asInt()).isEqualTo(300);
    assertThat(curve(out.resolve("v0.m3u8")))
        .isEqualTo(curve(out.resolve("v1.m3u8")))
        .anyMatch(level -> level < 200);
    assertThat(Packaged.segments(out.resolve("v2.m3u8")))
        .containsExactlyElementsOf(Packaged.segments(in.resolve("v2.m3u8")));
    if (!options.isEmpty() && !Programs.isFullRun()) {
      // The independent checker is slow, so a plain run gives it only the usual packaging.
      return;
    }
    for (String name : List.of("v0.m3u8", "v1.m3u8")) {
      Project.greencheck(
          Packaged.joined(Packaged.segments(out.resolve(name)), folder.resolve("out.ts")),
          "--original",
          Packaged.joined(Packaged.segments(in.resolve(name)), folder.resolve("in.ts")));
    }
  }

  @Test
  void everySegmentIsWholeByItselfAndTheBandwidthCoversWhatItGained() throws IOException {
    Path master = added(Packaged.byFfmpeg(source, in, ""));
    List<byte[]> before = Packaged.segments(in.resolve("v0.m3u8"));
    List<byte[]> after = Packaged.segments(out.resolve("v0.m3u8"));
    for (byte[] segment : after) {
      // A sample's PSNR, rule 3, is the mean over frames that may lie in two segments.
      assertThat(
              Cli.parse(
                      Cli.run("verify", Files.write(folder.resolve("one.ts"), segment), "--json")
                          .out())
                  .get("violations"))
          .allMatch(found -> found.get("rule").asInt() == 3);
    }
    assertThat(bandwidth(master) - bandwidth(in.resolve("master.m3u8")))
        .isEqualTo(
            IntStream.range(0, 6)
                .map(i -> 8 * (after.get(i).length - before.get(i).length))
                .max()
                .orElseThrow());
  }

  private static int bandwidth(Path master) throws IOException {
    return Integer.parseInt(
        Files.readString(master).replaceFirst("(?s).*?STREAM-INF:BANDWIDTH=(\\d+).*", "$1"));
  }

  @Test
  void shakasTsKeepsItsKeyFrames() throws IOException {
    Cli.ok("verify", added(Packaged.byShaka(source, in, "ts", "")));
    List<byte[]> before = Packaged.segments(in.resolve("keys.m3u8"));
    assertThat(Packaged.segments(out.resolve("keys.m3u8")).stream().map(HlsTest::withoutSections))
        .containsExactlyElementsOf(before);
    Project.greencheck(
        Packaged.joined(Packaged.segments(out.resolve("video.m3u8")), folder.resolve("out.ts")));
  }

  private static byte[] withoutSections(byte[] packets) {
    ByteArrayOutputStream rest = new ByteArrayOutputStream();
    for (int at = 0; at < packets.length; at += 188) {
      rest.write(
          packets, at, (ByteBuffer.wrap(packets).getShort(at + 1) & 0x1FFF) == 0x1E2C ? 0 : 188);
    }
    return rest.toByteArray();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void mp4SegmentsStayAndGetATrack(boolean shaka) throws IOException {
    Path master =
        added(
            shaka
                ? Packaged.byShaka(source, in, "mp4", "")
                : Packaged.byFfmpeg(source, in, "-hls_segment_type fmp4"));
    try (Stream<Path> files = Files.list(in)) {
      assertThat(files.filter(file -> !file.toString().matches(".*(master.m3u8|mpd)")))
          .isNotEmpty()
          .allSatisfy(
              file -> assertThat(out.resolve(file.getFileName())).hasSameBinaryContentAs(file));
    }
    Cli.ok("verify", master);
    Cli.ok("verify", out.resolve(shaka ? "video.m3u8" : "v1.m3u8"));
    assertThat(Cli.json("simulate", master, "--json").get("worstFramePsnr").asDouble())
        .isGreaterThanOrEqualTo(40);
    Cli.ok("report", master, "-o", folder.resolve("report.html"));
    assertThat(folder.resolve("report.html")).content().contains("data:image/");
    Cli.ok("hls", master, "--out-dir", folder.resolve("again"));
    assertThat(folder.resolve("again/master.m3u8")).hasSameTextualContentAs(master);
  }

  @ParameterizedTest
  @ValueSource(strings = {"aes", "ts", "mp4"})
  void encryptedSegmentsTakeTheSourceOrItsMetadata(String form) throws IOException {
    Files.writeString(Files.createDirectories(in).resolve("key"), "0123456789abcdef");
    Path info = Files.writeString(folder.resolve("key.info"), "key\n" + in.resolve("key") + "\n");
    Path master =
        form.equals("aes")
            ? Packaged.byFfmpeg(source, in, "-hls_key_info_file " + info)
            : Packaged.byShaka(source, in, form, Packaged.KEY + " --protection_scheme cbcs");
    assertThat(Cli.refused(master, "hls", master, "--out-dir", out))
        .contains("encrypted", "--source");
    assertThat(Cli.refused(master, "hls", master, "--out-dir", out, "--source", Project.SAMPLE))
        .contains("lasts 12.000 s");
    assertThat(out).doesNotExist();
    Cli.ok("verify", source, "--metadata", added(master, "--source", source));
    List<Integer> measured = curve(out.resolve("master.m3u8"));
    Cli.ok("analyze", source, "-o", folder.resolve("source.json"));
    assertThat(curve(added(master, "--metadata", folder.resolve("source.json"), "--force")))
        .isEqualTo(measured);
    String video = form.equals("aes") ? "v0.m3u8" : "video.m3u8";
    assertThat(
            Packaged.segments(
                out.resolve(video).resolveSibling(form.equals("mp4") ? "keys.m3u8" : video)))
        .containsExactlyElementsOf(
            Packaged.segments(in.resolve(form.equals("mp4") ? "keys.m3u8" : video)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"mpegts", "fmp4"})
  void theCurveRampsIntoAWhiteAdvertAndUnknownTagsStay(String type) throws IOException {
    Packaged.byFfmpeg(source, in, "-hls_segment_type " + type);
    Ffmpeg.run(
        "-f lavfi -i color=white:s=64x48:d=1 -c:v libopenh264 -output_ts_offset 500 -hls_segment_type "
            + type
            + " %",
        Files.createDirectories(in.resolve("an ad")).resolve("a.m3u8"));
    String advert =
        type.equals("fmp4")
            ? "#EXT-X-MAP:URI=\"an%20ad/init.mp4\"\n#EXTINF:1,\nan%20ad/a0.m4s"
            : "#EXTINF:1,\nan%20ad/a0.ts?token=1";
    String text =
        Files.readString(in.resolve("v0.m3u8"))
            .replace(
                "#EXT-X-ENDLIST",
                "#EXT-X-CUE-OUT:1\n#EXT-X-DISCONTINUITY\n" + advert + "\n# a note\n#EXT-X-ENDLIST");
    Path playlist = added(Files.writeString(in.resolve("one.m3u8"), text));
    assertThat(playlist).hasContent(text);
    assertThat(Cli.json("verify", playlist, "--json").get("frames").asInt()).isEqualTo(175);
    assertThat(curve(playlist).get(149)).isGreaterThan(240);
    assertThat(out.resolve("one.master.m3u8")).content().contains("org.greenmetadata.track");
  }

  @Test
  void nothingIsReadFromTheNetworkOrWrittenOutsideTheFolder() throws IOException {
    Packaged.byFfmpeg(source, in, "");
    try (FileServer server = new FileServer(in)) {
      AtomicInteger requests = new AtomicInteger();
      server.route("/trap", exchange -> requests.incrementAndGet());
      String outside = "is outside the playlist's folder";
      String absolute = "it must be relative, and on disk";
      Map<String, String> reasons =
          Map.of(
              server.url("trap"),
              absolute,
              in.resolve("v00.ts").toString(),
              absolute,
              "../v00.ts",
              outside,
              "%2E%2E/v00.ts",
              outside);
      for (String address : reasons.keySet()) {
        Path playlist =
            Files.writeString(
                Files.createDirectories(in.resolve("below")).resolve("p.m3u8"),
                "#EXTM3U\n#EXTINF:1,\n" + address);
        assertThat(Cli.refused(playlist, "hls", playlist, "--out-dir", out.resolve("below")))
            .contains(reasons.get(address));
      }
      assertThat(requests).hasValue(0);
    }
    assertThat(out).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(strings = {"mpegts", "fmp4"})
  void renditionsAtUnrelatedFrameRatesKeepTheRules(String type) throws IOException {
    Packaged.byFfmpeg(source, in, "-filter:v:0 fps=30000/1001 -hls_segment_type " + type);
    Cli.ok("verify", added(in.resolve("master.m3u8")));
  }

  @ParameterizedTest
  @CsvSource({
    "mpegts,v10.ts,true",
    "mpegts,v13.ts,false",
    "fmp4,v12.m4s,true",
    "fmp4,v12.m4s,false"
  })
  void aSegmentThatIsCutOffOrAnErrorPageIsNamed(String type, String name, boolean page)
      throws IOException {
    Path master = Packaged.byFfmpeg(source, in, "-hls_segment_type " + type);
    byte[] whole = Files.readAllBytes(in.resolve(name));
    Files.write(
        in.resolve(name),
        page
            ? "<html>404</html>".getBytes(StandardCharsets.UTF_8)
            : Arrays.copyOf(whole, whole.length - 1));
    assertThat(Cli.refused(master, "hls", master, "--out-dir", out)).contains(name + " is cut off");
  }

  @Test
  void neitherAnInputNorAnEarlierOutputIsReplaced() throws IOException {
    Path master = Packaged.byFfmpeg(source, in, "");
    assertThat(Cli.run("hls", master, "--out-dir", in, "--force").err())
        .contains("one of the inputs");
    added(master);
    assertThat(Cli.run("hls", master, "--out-dir", out).err()).contains("--force");
  }

  @Test
  void muxPointsToHls() throws IOException {
    Path master = Packaged.byFfmpeg(source, in, "");
    assertThat(Cli.refused(master, "mux", in, "--out-dir", out)).contains("greenmeta hls");
    assertThat(Cli.refused(master, "mux", master, "-o", folder.resolve("out.ts")))
        .contains("greenmeta hls");
    assertThat(out).isDirectoryNotContaining("glob:**.ts");
  }

  @ParameterizedTest
  @ValueSource(strings = {"mpegts", "fmp4", "shaka-ts", "shaka-mp4", "aes"})
  void hlsJsPlaysSeeksAndSwitches(String type) throws Exception {
    Path script = Project.ROOT.resolve(".ci/node_modules/hls.js/dist/hls.min.js");
    Programs.need(Files.exists(script), "hls.js (npm install --prefix .ci)");
    Programs.onlyInFullRun();
    Files.writeString(Files.createDirectories(in).resolve("key"), "0123456789abcdef");
    Path info = Files.writeString(folder.resolve("key.info"), "key\n" + in.resolve("key") + "\n");
    boolean shaka = type.startsWith("shaka-");
    added(
        shaka
            ? Packaged.byShaka(source, in, type.substring(6), "")
            : Packaged.byFfmpeg(
                source,
                in,
                type.equals("aes") ? "-hls_key_info_file " + info : "-hls_segment_type " + type),
        "--source",
        source);
    Files.copy(script, out.resolve("hls.js"));
    String load =
        """
        await event(document.body.appendChild(Object.assign(document.createElement('script'), {src: 'hls.js'})), 'load');
        const hls = new Hls({startLevel: 0});
        hls.on(Hls.Events.ERROR, (name, error) => error.fatal && video.dispatchEvent(new Event('error')));
        hls.attachMedia(video);
        hls.loadSource('master.m3u8');
        await new Promise(done => hls.on(Hls.Events.MANIFEST_PARSED, done));
        hls.loadLevel = 0;
        await video.play();
        await until(() => video.currentTime > 0.3 && video.videoWidth === hls.levels[0].width);
        hls.currentLevel = hls.levels.length - 1;
        await until(() => video.videoWidth === 160);
        """;
    assertThat(Browser.run(out, BrowserTest.VIDEO + load + BrowserTest.PLAY).result())
        .isEqualTo("160 wide, 6 s, true");
  }

  @Test
  void theSummarySaysWhatTheHighlightsKeep() throws IOException {
    Path master = Packaged.byFfmpeg(source, in, "-hls_segment_type fmp4");
    String table = Cli.ok("hls", master, "--out-dir", out, "--keep-highlights", 80).out();
    assertThat(table)
        .contains("worst frame", "worst highlights keep")
        .containsPattern("20 dB .* 8[01] %");
    Cli.ok("verify", out.resolve("master.m3u8"), "--keep-highlights", 80);
  }

  @Test
  void aSegmentThatIsListedTwiceFitsBothPlaces() throws IOException {
    Packaged.byFfmpeg(source, in, "");
    Ffmpeg.run(
        "-f lavfi -i color=0x202020:s=64x48:d=1 -c:v libopenh264 %", in.resolve("bumper.ts"));
    String bumper = "#EXT-X-DISCONTINUITY\n#EXTINF:1,\nbumper.ts\n#EXT-X-DISCONTINUITY\n";
    Path playlist =
        Files.writeString(
            in.resolve("twice.m3u8"),
            Files.readString(in.resolve("v0.m3u8"))
                .replaceFirst("#EXTINF", bumper + "#EXTINF")
                .replace("#EXT-X-ENDLIST", bumper + "#EXT-X-ENDLIST"));
    assertThat(Cli.ok("hls", playlist, "--out-dir", out).err()).contains("more than once");
    Cli.ok("verify", out.resolve("twice.m3u8"));
    assertThat(curve(out.resolve("twice.m3u8"))).startsWith(255).anyMatch(level -> level < 230);
  }

  @Test
  void theTrackDoesNotDimAnHdrRendition() throws IOException {
    Path master = Packaged.byFfmpeg(source, in, "-hls_segment_type fmp4");
    Files.writeString(
        master, Files.readString(master).replaceFirst("STREAM-INF:", "$0VIDEO-RANGE=PQ,"));
    assertThat(Cli.ok("hls", master, "--out-dir", out).err()).contains("v0.m3u8 is HDR");
    assertThat(
            Stream.of(1, 2)
                .map(
                    track ->
                        Cli.json("simulate", out.resolve("master.m3u8"), "--track", track, "--json")
                                .get("modelledSavingPercent")
                                .asDouble()
                            > 0))
        .containsExactly(false, true);
  }
}

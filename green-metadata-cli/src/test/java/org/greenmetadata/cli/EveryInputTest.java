package org.greenmetadata.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;
import org.greenmetadata.isobmff.dash.DashReader;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Programs;
import org.greenmetadata.testing.Project;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The reading verbs take every kind of input, and a verb that cannot names the one that can. */
class EveryInputTest {
  @TempDir static Path shared;
  private static Path playlist;
  @TempDir Path folder;

  @BeforeAll
  static void packageOnce() throws IOException {
    playlist = Packaged.byFfmpeg(Packaged.source(shared), shared.resolve("hls"), "");
  }

  /** Packages three seconds of one colour as two videos, and returns the manifest with metadata. */
  private Path dash(String name, String colour, Object... options) throws IOException {
    Path in = Files.createDirectory(folder.resolve(name)).resolve("in.mpd");
    Ffmpeg.run(
        "-f lavfi -i color="
            + colour
            + ":s=64x48:d=3 -map 0 -map 0 -c:v libopenh264 -g 25 -seg_duration 1 -f dash %",
        in);
    Cli.ok(
        Stream.concat(Stream.of("dash", in, "-o", in.resolveSibling("out.mpd")), Stream.of(options))
            .toArray());
    return in.resolveSibling("out.mpd");
  }

  private static Path metadataSegment(Path manifest, String name) throws IOException {
    try (Stream<Path> files = Files.walk(manifest.getParent())) {
      return files.filter(file -> file.endsWith(name)).findFirst().orElseThrow();
    }
  }

  @Test
  void aManifestIsInspectedExtractedPlayedAndReported() throws IOException {
    Path manifest = dash("dark", "0x303030");
    assertThat(Cli.ok("inspect", manifest).out()).contains("Green Metadata in DASH");
    assertThat(Cli.extract(manifest)).isEqualTo(DashReader.open(manifest).timeline());
    assertThat(Cli.json("verify", manifest, "--json").get("frames").asInt()).isEqualTo(150);
    assertThat(Cli.json("simulate", manifest, "--battery", 50, "--json").get("frames").asInt())
        .isEqualTo(75);
    Cli.ok("report", manifest, "-o", folder.resolve("report.html"));
    assertThat(folder.resolve("report.html")).content().contains("data:image/");
  }

  @Test
  void verifyFindsAWhiteSegmentInTheSecondVideo() throws IOException {
    Path manifest = dash("dark", "0x303030");
    String segment = "chunk-stream1-00002.m4s";
    Files.copy(
        dash("white", "white").resolveSibling(segment),
        manifest.resolveSibling(segment),
        StandardCopyOption.REPLACE_EXISTING);
    assertThat(Cli.run("verify", manifest).out())
        .contains("rule 1 (quality) fails at 1.000 s: the representation '1'");
    Cli.ok("verify", manifest, "--track", 1);
  }

  @Test
  void verifyHoldsTheSegmentMeansToTheFineTrack() throws IOException {
    Path manifest = dash("dark", "0x303030");
    byte[] white = Files.readAllBytes(metadataSegment(dash("white", "white"), "p0-dipi.mp4"));
    byte[] means = Files.readAllBytes(metadataSegment(manifest, "p0-dipi.mp4"));
    // The file ends with the third segment's sample, which has 12 bytes for five levels.
    System.arraycopy(white, white.length - 12, means, means.length - 12, 12);
    Files.write(metadataSegment(manifest, "p0-dipi.mp4"), means);
    assertThat(Cli.run("verify", manifest).out())
        .hasLineCount(1)
        .contains("fails at 2.000 s: the dipi track states a clip level of 255");
  }

  @ParameterizedTest
  @ValueSource(strings = {"p0-dfce.mp4", "p0-dipi.mp4", "p0-depi-1.mp4"})
  void verifyRefusesAManifestThatLacksAMetadataSegment(String name) throws IOException {
    Path manifest = dash("dark", "0x303030");
    Files.delete(metadataSegment(manifest, name));

    assertThat(Cli.refused(manifest, "verify", manifest)).contains(name + " is missing");
  }

  @Test
  void aManifestOnAServerIsReadFromItsFolder() throws IOException {
    Path manifest = dash("dark", "0x303030");
    Path moved =
        Files.writeString(
            folder.resolve("cdn.mpd"),
            Files.readString(manifest)
                .replace("<Period", "<BaseURL>https://cdn.example/film/</BaseURL><Period"));
    assertThat(Cli.refused(moved, "verify", moved)).contains("--base-url");
    Cli.ok("verify", moved, "--base-url", "https://cdn.example/film/=" + manifest.getParent());
  }

  @Test
  void aDiscontinuityAfterEverySegmentFitsASmallHeap() throws IOException {
    Programs.onlyInFullRun();
    Path in = Files.createDirectory(folder.resolve("in")).resolve("v.m3u8");
    Ffmpeg.run(
        "-f lavfi -i color=s=64x48:d=240 -c:v libopenh264 -g 5 -hls_time 0.2 -hls_playlist_type vod %",
        in);
    Files.writeString(in, Files.readString(in).replace("#EXTINF", "#EXT-X-DISCONTINUITY\n#EXTINF"));

    Programs.Result result =
        Programs.run(
            Programs.java(
                List.of("-Xmx128m", "-Dorg.bytedeco.javacpp.maxPhysicalBytes=0"),
                Main.class,
                "hls",
                in,
                "--out-dir",
                folder.resolve("out")));

    assertThat(result.exit()).as(result.err()).isZero();
  }

  @Test
  void hlsAndDashPrintJson() throws IOException {
    Path manifest = dash("dark", "0x303030");
    for (JsonNode result :
        List.of(
            Cli.json("hls", playlist, "--out-dir", folder.resolve("out"), "--json"),
            Cli.json("dash", manifest, "-o", folder.resolve("again.mpd"), "--json"))) {
      assertThat(result.get("videos").asInt()).isEqualTo(2);
      assertThat(result.get("durationSeconds"))
          .isEqualTo(
              Cli.json("inspect", result.get("output").asText(), "--json").get("durationSeconds"));
      assertThat(result.at("/variants/0/levels/1").has("worstFramePsnr")).isTrue();
    }
  }

  @Test
  void aVerbThatCannotApplyNamesTheOneThatCan() throws IOException {
    Path manifest = dash("dark", "0x303030").resolveSibling("in.mpd");
    Path out = folder.resolve("out.json");
    for (String verb : List.of("mux", "analyze", "strip", "schedule", "compare")) {
      assertThat(Cli.refused(manifest, verb, manifest, "-o", out)).contains("'greenmeta dash'");
      assertThat(Cli.refused(playlist, verb, playlist, "-o", out)).contains("'greenmeta hls'");
    }
    assertThat(Cli.refused(manifest, "verify", manifest))
        .contains("no Green Metadata; 'greenmeta dash'");
    assertThat(Cli.refused(manifest, "hls", manifest, "--out-dir", out))
        .contains("'greenmeta dash'");
    assertThat(Cli.refused(playlist, "dash", playlist, "-o", out)).contains("'greenmeta hls'");
    assertThat(Cli.refused(Project.SAMPLE, "hls", Project.SAMPLE, "--out-dir", out))
        .contains("'greenmeta mux'");
    assertThat(out).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({"film.mkv,.json", "film.mp4,.green.mp4"})
  void theReadingVerbsFindASideFile(String name, String suffix) throws IOException {
    Path film = Ffmpeg.clip(folder.resolve(name), 2, "");
    Path side = folder.resolve(name + suffix);
    Cli.ok("analyze", film, "-o", side);
    Cli.ok("analyze", film, "-o", side, "--levels", 33, "--force");
    assertThat(Cli.extract(film)).isEqualTo(Cli.extract(side));
    for (String verb : List.of("inspect", "verify", "simulate")) {
      assertThat(Cli.ok(verb, film).err())
          .hasLineCount(1)
          .contains("using the metadata in " + side);
    }
    assertThat(Cli.refused(side, "report", film, "-o", side, "--force"))
        .contains("one of the inputs");
  }

  @Test
  void anotherProgramsJsonBesideAFilmDoesNotStopASimulation() throws IOException {
    Path film = Ffmpeg.clip(folder.resolve("film.mp4"), 2, "");
    Path side = Files.writeString(folder.resolve("film.mp4.json"), "{\"title\": \"Holiday\"}");
    assertThat(Cli.ok("simulate", film).err())
        .contains("its side file is not used", "analysed first");
    assertThat(Cli.refused(side, "inspect", film)).contains("unknown field 'title'");
  }

  @Test
  void aPresentationGivesItsMetadataToATrackWhoseIdIsNoPositionInIt() throws IOException {
    Path manifest = dash("dark", "0x303030");
    Path film = folder.resolve("film.mp4");
    Ffmpeg.run(
        "-f lavfi -i color=0x303030:s=64x48:d=3 -streamid 0:7 -use_stream_ids_as_track_ids 1 -c:v mpeg4 %",
        film);

    assertThat(
            Cli.ok("mux", film, "--track", 7, "--metadata", manifest, "-o", folder.resolve("a.mp4"))
                .err())
        .contains("that of its main video is taken");
  }

  @Test
  void anotherVideosMetadataNeverReplacesDamagedMetadata() throws IOException {
    Path two = folder.resolve("two.mp4");
    Path first = folder.resolve("first.mp4");
    Path both = folder.resolve("both.mp4");
    Ffmpeg.run(
        "-f lavfi -i color=0x303030:s=64x48:d=1 -f lavfi -i color=white:s=64x48:d=1 -map 0 -map 1 -c:v mpeg4 %",
        two);
    Cli.ok("mux", two, "--track", 1, "-o", first);
    Cli.ok("mux", first, "--track", 2, "-o", both);
    assertThat(
            Cli.ok(
                    "mux",
                    two,
                    "--track",
                    2,
                    "--metadata",
                    first,
                    "-o",
                    folder.resolve("warned.mp4"))
                .err())
        .contains("that of its main video is taken");
    String position =
        Ffmpeg.probe("-select_streams 3 -show_entries packet=pos -of csv=p=0 %", both)
            .lines()
            .findFirst()
            .orElseThrow();
    byte[] bytes = Files.readAllBytes(both);
    bytes[Integer.parseInt(position)] = (byte) 0xFF;
    Files.write(both, bytes);
    Cli.refused(
        both, "mux", two, "--track", 2, "--metadata", both, "-o", folder.resolve("out.mp4"));
    assertThat(folder.resolve("out.mp4")).doesNotExist();
  }
}

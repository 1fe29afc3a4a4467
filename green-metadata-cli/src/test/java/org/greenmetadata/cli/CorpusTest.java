package org.greenmetadata.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.Text;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Programs;
import org.greenmetadata.testing.Project;
import org.greenmetadata.testing.Timelines;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Real files from many muxers, judged by an independent checker. Skipped without them. */
class CorpusTest {
  private static final Map<String, String> REFUSALS =
      Map.of(
          "audio_only.mp4", "there is no video in it",
          "audio_with_jpeg_chapter_track.m4a", "there is no video in it",
          "ts_audio_only_id3.ts", "there is no video in it",
          "cenc_frag_sidx.mp4", "the video is encrypted",
          "cmaf_init.mp4", "an initialization segment needs its media segments",
          "cmaf_seg1.m4s", "a lone media segment",
          "cmaf_seg2.m4s", "a lone media segment");

  @TempDir Path folder;

  static Stream<Arguments> manifest() throws IOException {
    Path manifest = Project.ROOT.resolve("../shared/media/MANIFEST.tsv");
    return !Files.exists(manifest)
        ? Stream.of(Arguments.of("MANIFEST.tsv", "", 0))
        : Files.readAllLines(manifest).stream()
            .skip(1)
            .map(line -> line.split("\t", -1))
            .map(row -> Arguments.of(row[0], row[1], Integer.valueOf(row[2])));
  }

  @ParameterizedTest(name = "{1} {0}")
  @MethodSource("manifest")
  void everyFileDoesWhatTheManifestExpects(String name, String expect, int frames)
      throws IOException {
    Programs.onlyInFullRun();
    Path in = Project.shared("media/" + name);
    Path out = folder.resolve(in.getFileName());
    if (!expect.startsWith("mux")) {
      String cause = Cli.refused(in, "mux", in, "-o", out);
      assertThat(folder).isEmptyDirectory();
      if (expect.equals("refuse")) {
        assertThat(cause).contains(REFUSALS.get(in.getFileName().toString()));
        assertThat(Cli.refused(in, "analyze", in, "-o", folder.resolve("a.json"))).isEqualTo(cause);
      } else {
        assertThat(cause).contains("analyze");
        assertThat(
                Cli.json("analyze", in, "-o", folder.resolve("a.mp4"), "--json")
                    .get("frames")
                    .asInt())
            .isEqualTo(frames);
        Cli.ok("verify", in, "--metadata", folder.resolve("a.mp4"));
      }
      return;
    }
    assertThat(Cli.json("mux", in, "-o", out, "--json").get("frames").asInt()).isEqualTo(frames);
    Cli.ok("verify", out);
    assertThat(Ffmpeg.packets(out)).isEqualTo(Ffmpeg.packets(in));
    Cli.ok("strip", out, "-o", folder.resolve("stripped"));
    assertThat(Ffmpeg.packets(folder.resolve("stripped"))).isEqualTo(Ffmpeg.packets(in));
    assertThat(Cli.refused(folder.resolve("stripped"), "inspect", folder.resolve("stripped")))
        .contains("no Green Metadata");

    Cli.ok("analyze", in, "-o", folder.resolve("own.json"));
    Cli.ok("mux", in, "--metadata", folder.resolve("own.json"), "-o", folder.resolve("own"));
    assertThat(folder.resolve("own")).hasSameBinaryContentAs(out);

    // From another clock, the container's own timestamps must put every sample back on its frame.
    Timeline own = Cli.extract(out);
    Timeline shifted =
        Timeline.of(
            own.format(),
            own.samples().stream().map(s -> s.withTime(s.time() + 999_983)).toList(),
            own.endTime() + 999_983);
    Cli.write(folder.resolve("shifted.json"), shifted);
    assertThat(
            Cli.ok(
                    "mux",
                    out,
                    "--metadata",
                    folder.resolve("shifted.json"),
                    "-o",
                    folder.resolve("again"))
                .err())
        .contains("replaced");
    assertThat(Cli.extract(folder.resolve("again")).samples()).isEqualTo(own.samples());
    if (expect.equals("mux")) {
      assertThat(Cli.parse(Project.greencheck(out, "--original", in)).get("faults")).isEmpty();
    }
  }

  @Test
  void savingsAreCloseToTheBoundAtALowBitRate() {
    Programs.onlyInFullRun();
    List<String> clips = List.of("bbb_480p_30s.mp4", "bikes_272p_10s.mp4", "bbb_720p_5s.mp4");
    double[] meanGaps = new double[6];
    for (String clip : clips) {
      Cli.ok("mux", Project.shared("media/content/" + clip), "-o", folder.resolve(clip));
      JsonNode result = Cli.parse(Project.greencheck(folder.resolve(clip)));
      assertThat(result.get("payload_bit_rate").asInt())
          .as(clip)
          .isLessThanOrEqualTo(clip.contains("720p") ? 60 : 2500);
      for (int level = 0; level < 6; level++) {
        double gap =
            result.get("levels").get(level).get("bound").asDouble()
                - result.get("levels").get(level).get("saving").asDouble();
        assertThat(gap).isLessThanOrEqualTo(2);
        meanGaps[level] += gap / clips.size();
      }
    }
    assertThat(Arrays.stream(meanGaps).max().orElseThrow()).isLessThanOrEqualTo(1);
  }

  @Test
  void severalVariantsSatisfyTheCheckerInBothContainers() {
    Programs.onlyInFullRun();
    for (String clip : List.of("bikes_272p_10s.mp4", "sintel_170p_10s.ts")) {
      Path out = folder.resolve(clip);
      Cli.ok(
          "mux",
          Project.shared("media/content/" + clip),
          "-o",
          out,
          "--levels",
          "45,33",
          "--interval",
          "30,100,250",
          "--variation",
          "9,31,205");
      assertThat(Cli.parse(Project.greencheck(out, "--targets", "45,33")).get("faults")).isEmpty();
      assertThat(Cli.ok("verify", out).err()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-movflags frag_keyframe+empty_moov+negative_cts_offsets",
        "-movflags frag_keyframe+dash+global_sidx+negative_cts_offsets+delay_moov",
        "-movflags frag_keyframe+negative_cts_offsets",
        "-f ismv"
      })
  void fragmentsWithNegativeOffsetsSuitBothTheStandardAndFfmpeg(String options) throws IOException {
    Programs.onlyInFullRun();
    Path in = folder.resolve("in.mp4");
    Path out = folder.resolve("out.mp4");
    Ffmpeg.run(
        "-i % -c copy " + options + " %", Project.shared("media/content/bikes_272p_10s.mp4"), in);
    Cli.ok("mux", in, "-o", out);
    Cli.ok("verify", out);
    assertThat(Cli.extract(out).startTime()).isZero();
    assertThat(Cli.parse(Project.greencheck(out, "--original", in)).get("faults")).isEmpty();
  }

  @Test
  void metadataGoesOntoAnEncryptedFile() throws IOException {
    Path in = Project.shared("media/containers/cenc_frag_sidx.mp4");
    Cli.write(folder.resolve("m.json"), Timelines.over(Timelines.frames(0, 1, 240), 30, 7));
    Cli.ok("mux", in, "--metadata", folder.resolve("m.json"), "-o", folder.resolve("out.mp4"));
    assertThat(Cli.extract(folder.resolve("out.mp4")).samples()).hasSize(35);
    assertThat(Ffmpeg.packets(folder.resolve("out.mp4"))).isEqualTo(Ffmpeg.packets(in));
    Cli.ok("strip", folder.resolve("out.mp4"), "-o", folder.resolve("back.mp4"));
    assertThat(folder.resolve("back.mp4")).hasSameBinaryContentAs(in);
  }

  @ParameterizedTest
  @CsvSource({"contrast.mp4,contrast.tsv", "ramps.mp4,ramps.tsv", "ramps.ts,ramps.tsv"})
  void anotherWritersFilesReadBackAsTheirTables(String file, String table) throws IOException {
    Timeline timeline = Cli.extract(Project.shared("vectors/" + file));
    List<String> rows = new ArrayList<>();
    for (Sample sample : timeline.samples()) {
      MetadataSet set = sample.sets().get(0);
      rows.add(
          String.join(
              "\t",
              Text.format(
                  "%.3f",
                  (double) (sample.time() - timeline.startTime()) / timeline.format().timescale()),
              set.window().map(window -> window.lower() + "\t" + window.upper()).orElse("0\t-"),
              IntStream.rangeClosed(0, 5)
                  .mapToObj(level -> "" + set.clipLevel(level))
                  .collect(Collectors.joining(" ")),
              set.points().stream()
                  .map(point -> "" + point.psnr())
                  .collect(Collectors.joining(" "))));
    }
    assertThat(rows)
        .isEqualTo(
            Files.readAllLines(Project.shared("vectors/" + table)).stream().skip(1).toList());
  }
}

package org.greenmetadata.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.OperatingPoint;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.AtomicFile;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Programs.Result;
import org.greenmetadata.testing.Project;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {
  @TempDir static Path shared;
  private static Path muxed;
  @TempDir Path folder;

  @BeforeAll
  static void mux() {
    muxed = shared.resolve("muxed.mp4");
    Cli.ok("mux", Project.SAMPLE, "-o", muxed);
  }

  @Test
  void muxEndsWithATable() throws IOException {
    Path out = folder.resolve("out.mp4");
    Result result = Cli.ok("mux", Project.SAMPLE, "-o", out, "--levels", "42,30");
    assertThat(result.out())
        .containsPattern("1 +42 dB +42\\.\\d dB +\\d+\\.\\d %")
        .contains("modelled", (Files.size(out) - Files.size(Project.SAMPLE)) + " bytes added");
    assertThat(result.err()).isEmpty();
    assertThat(Cli.json("inspect", out, "--json").at("/variants/0/levels/2/target").asInt())
        .isEqualTo(30);
    assertThat(Cli.ok("verify", out).out()).startsWith("ok");
  }

  @Test
  void metadataMovesFromMp4ToTsAndBack() throws IOException {
    Path ts = folder.resolve("in.ts");
    Ffmpeg.run("-i % -c copy %", Project.SAMPLE, ts);
    Cli.ok("mux", ts, "--metadata", muxed, "-o", folder.resolve("out.ts"), "--pid", "0x1F4");
    Cli.ok("verify", folder.resolve("out.ts"));
    Cli.ok(
        "mux",
        Project.SAMPLE,
        "--metadata",
        folder.resolve("out.ts"),
        "-o",
        folder.resolve("back.mp4"));
    assertThat(folder.resolve("back.mp4")).hasSameBinaryContentAs(muxed);
  }

  @Test
  void theContrastTierIsNotReportedAsLossless() {
    JsonNode result = Cli.json("simulate", muxed, "--battery", 5, "--json");
    assertThat(result.get("contrastFrames")).isEqualTo(result.get("frames"));
    assertThat(result.has("worstFramePsnr")).isFalse();
  }

  @Test
  void hdrIsNotCompared() {
    Path hdr = Ffmpeg.clip(folder.resolve("hdr.mkv"), 1, "-vf setparams=color_trc=smpte2084");
    assertThat(Cli.refused(hdr, "compare", hdr)).contains("HDR");
  }

  @Test
  void analyzeWritesWhatExtractReads() throws IOException {
    for (String name : List.of("a.json", "a.mp4")) {
      Cli.ok("analyze", Project.SAMPLE, "-o", folder.resolve(name));
      assertThat(Cli.extract(folder.resolve(name))).isEqualTo(Cli.extract(muxed));
    }
  }

  private String verifyAfter(UnaryOperator<Sample> change) throws IOException {
    Timeline good = Cli.extract(muxed);
    Timeline bad =
        Timeline.of(
            good.format(), good.samples().stream().map(change).toList(), good.endTime() + 512);
    try (Mp4File file = Mp4File.open(Project.SAMPLE)) {
      AtomicFile.write(folder.resolve("bad.mp4"), out -> file.write(bad, out));
    }
    Result result = Cli.run("verify", folder.resolve("bad.mp4"));
    assertThat(result.exit()).isEqualTo(1);
    return result.out();
  }

  @Test
  void verifyNamesLateSamples() throws IOException {
    assertThat(verifyAfter(s -> s.withTime(s.time() + 512)))
        .contains("rule 5 (time) fails at 0.000 s", "rule 1 (quality) fails at 6.000 s");
  }

  @Test
  void verifyNamesAJump() throws IOException {
    assertThat(
            verifyAfter(
                s ->
                    s.time() > 0
                        ? s
                        : new Sample(0, List.of(MetadataSet.of(255, s.sets().get(0).points())))))
        .containsPattern("rule 2 \\(no flicker\\) fails at 0\\.\\d+ s: level 0 jumps");
  }

  @Test
  void verifyNamesAFalsePsnr() throws IOException {
    assertThat(
            verifyAfter(
                s ->
                    new Sample(
                        s.time(),
                        List.of(
                            MetadataSet.of(
                                255, Collections.nCopies(5, new OperatingPoint(200, 60)))))))
        .contains("rule 3 (honest PSNR) fails at");
  }

  @ParameterizedTest
  @ValueSource(strings = {"percentile", "grid"})
  void otherMeasuresGiveHonestMetadata(String method) {
    Path out = folder.resolve("out.mp4");
    JsonNode result = Cli.json("mux", Project.SAMPLE, "-o", out, "--method", method, "--json");
    assertThat(result.at("/variants/0/levels/5/modelledSavingPercent").asDouble())
        .isGreaterThan(result.at("/variants/0/levels/0/modelledSavingPercent").asDouble() + 10);
    assertThat(Cli.ok("verify", out).err()).contains("no PSNR targets");
  }

  @Test
  void simulateWritesARowForEachFrameAndKeepsItsPromises() throws IOException {
    JsonNode result =
        Cli.json(
            "simulate", muxed, "--battery", "90..0", "--trace", folder.resolve("t.csv"), "--json");
    List<String> lines = Files.readAllLines(folder.resolve("t.csv"));
    assertThat(lines).hasSize(301).startsWith("time,backlight,gain,offset");
    double[] backlights =
        lines.stream()
            .skip(1)
            .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[1]))
            .toArray();
    assertThat(result.get("modelledSavingPercent").asDouble())
        .isCloseTo(100 * (1 - Arrays.stream(backlights).average().orElseThrow()), within(0.01));
    assertThat(result.get("largestStepPercent").asDouble()).isBetween(1.0, 100 * 31 / 2048.0);
    assertThat(result.get("worstFramePsnr").asDouble()).isGreaterThanOrEqualTo(25);
    assertThat(result.get("contrastFrames").asInt()).isPositive();
  }

  @Test
  void aFullBatteryGetsFortyDecibels() {
    assertThat(
            Cli.json("simulate", muxed, "--battery", "80", "--json")
                .get("worstFramePsnr")
                .asDouble())
        .isBetween(40.0, 41.0);
  }

  @Test
  void losslessClipsNothing() {
    assertThat(Cli.ok("simulate", muxed, "--lossless").out())
        .containsPattern("worst PSNR +lossless");
  }

  @Test
  void anOledSavesNothing() {
    assertThat(
            Cli.json("simulate", muxed, "--device", "OLED", "--lossless", "--json")
                .get("modelledSavingPercent")
                .asDouble())
        .isCloseTo(0, within(1e-4));
  }

  @Test
  void aProfileAndAPolicyComeFromFiles() throws IOException {
    Path profile =
        Files.writeString(
            folder.resolve("d.json"),
            "{\"name\": \"mine\", \"minimumBacklight\": 0.75, \"steps\": 4, \"power\": {\"backlights\": [0.75, 1], \"milliwatts\": [500, 1000]}}");
    Path policy =
        Files.writeString(
            folder.resolve("p.json"),
            "{\"Thresholds\": [50], \"psnrs\": [\"Lossless\", 5]}",
            StandardCharsets.UTF_16);
    JsonNode low =
        Cli.json(
            "simulate",
            muxed,
            "--profile",
            profile,
            "--policy",
            policy,
            "--battery",
            "50",
            "--json");
    assertThat(low.get("modelledSavingPercent").asDouble()).isEqualTo(50);
    assertThat(
            Cli.json("simulate", muxed, "--policy", policy, "--battery", "51", "--json")
                .get("worstFramePsnr")
                .isNull())
        .isTrue();
  }

  @Test
  void aBatchListsItsFailuresAndSkipsWhatIsDone() throws IOException {
    Path in = Files.createDirectory(folder.resolve("in"));
    Ffmpeg.clip(in.resolve("a.mp4"), 1, "");
    Files.writeString(in.resolve("b.mp4"), "not a video");
    Result first = Cli.run("mux", in, "--out-dir", folder.resolve("out"));
    assertThat(first.exit()).isEqualTo(1);
    assertThat(first.out())
        .contains("1 done, 0 skipped as up to date, 1 failed", "b.mp4: not a video");
    assertThat(
            Cli.parse(Cli.run("mux", in, "--out-dir", folder.resolve("out"), "--json").out())
                .findValuesAsText("status"))
        .containsExactly("skipped", "failed");
  }

  @Test
  void otherOptionsMakeABatchStale() {
    Path clip = Ffmpeg.clip(folder.resolve("a.mp4"), 1, "");
    Cli.ok("analyze", clip, "--out-dir", folder.resolve("out"));
    assertThat(Cli.ok("analyze", clip, "--out-dir", folder.resolve("out"), "--levels", "30").out())
        .contains("1 done");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "frobnicate|there is no command 'frobnicate'",
        "mux a.mp4|give -o OUT for one input",
        "mux a b -o c|give -o OUT for one input",
        "mux a -o b --levels 30,40|the levels' PSNRs must fall, but are [30, 40]",
        "mux a -o b --levels 30.5|--levels takes whole numbers of dB",
        "mux a -o b --interval 1,2,3,4|the number of intervals must be 0 to 3",
        "mux a -o b --variation 1|variation must be 2 to 205",
        "mux a -o b --threads 0|the number of threads must be 1 to 256",
        "mux a -o b --pid 8191|the PID must be 32 to 8190",
        "mux a -o b --metadata c --levels 30|--metadata already has its levels and display limits",
        "analyze a -o b.txt|the output must end in .json",
        "simulate a --battery 101|--battery takes a percentage such as 80",
        "simulate a --battery 9..5..1|--battery takes a percentage such as 80",
        "simulate a --device crt|unknown device 'crt'"
      })
  void badUsageExitsWithTwo(String line, String reason) {
    Result result = Cli.run((Object[]) line.split(" ", -1));
    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.err()).hasLineCount(1).contains(reason, "--help");
  }

  @Test
  void eachVariantHasItsOwnWorstFrame() {
    // A variation of 8 allows no step, so that variant stays at 255.
    JsonNode result =
        Cli.json(
            "mux",
            Project.SAMPLE,
            "-o",
            folder.resolve("out.mp4"),
            "--variation",
            "8,31",
            "--json");
    assertThat(result.at("/variants/0/levels/1/worstFramePsnr").isNull()).isTrue();
    assertThat(result.at("/variants/1/levels/1/worstFramePsnr").asDouble()).isBetween(40.0, 41.0);
  }
}

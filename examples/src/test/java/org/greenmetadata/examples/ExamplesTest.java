package org.greenmetadata.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.greenmetadata.ffmpeg.Analysis;
import org.greenmetadata.ffmpeg.DecodeOptions;
import org.greenmetadata.ffmpeg.VideoFrame;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.Violation;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Programs;
import org.greenmetadata.testing.Project;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.GreenMetadata;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the examples, and holds what they write to the verifier behind {@code greenmeta verify}. */
class ExamplesTest {
  @TempDir Path folder;

  private interface Example {
    void run(String[] args) throws IOException;
  }

  /** Runs an example in this JVM, and returns what it prints. */
  private static String run(Example example, Object... args) throws IOException {
    PrintStream console = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
    try {
      example.run(Stream.of(args).map(Object::toString).toArray(String[]::new));
    } finally {
      System.setOut(console);
    }
    return printed.toString(StandardCharsets.UTF_8);
  }

  private static List<Violation> violations(Path video) throws IOException {
    try (GreenFile file = GreenMetadata.DEFAULT.open(video)) {
      return file.verify().violations();
    }
  }

  private static void assertKeepsEveryRule(Path video) throws IOException {
    assertThat(violations(video)).isEmpty();
    if (Programs.isFullRun()) {
      assertThat(Project.greencheck(video)).as("the independent check").contains("\"faults\": []");
    }
  }

  private static void assertOnlyThePsnrsAreOff(Path video) throws IOException {
    assertThat(violations(video))
        .extracting(Violation::rule)
        .containsOnly(Violation.Rule.QUALITY, Violation.Rule.HONEST_PSNR);
  }

  @Test
  void theEncodersMp4KeepsEveryRule() throws IOException {
    Path out = folder.resolve("out.mp4");
    run(Encoder::main, out);
    assertKeepsEveryRule(out);
    // Metadata that never dims would keep the rules too.
    try (Mp4File file = Mp4File.open(out)) {
      assertThat(file.read()).contains(Analysis.of(out, GeneratorSettings.DEFAULT).timeline());
    }
  }

  @Test
  void anEncoderThatMeasuresSourceFramesFailsVerification() throws IOException {
    Path out = folder.resolve("out.mp4");
    run(Encoder::main, out, "--source-frames");
    assertOnlyThePsnrsAreOff(out);
  }

  @Test
  void theLiveStreamKeepsEveryRuleAndItsReceiverTunesInWithinASecond() throws IOException {
    Path out = folder.resolve("out.ts");
    assertThat(run(Live::main, out))
        .contains("too short for 0 frames")
        .containsPattern("tuned in after (1?\\d|2[0-5]) pictures")
        .containsPattern("backlight 0\\.[1-6]");
    assertKeepsEveryRule(out);
  }

  @Test
  void aLiveStreamThatMeasuresSourceFramesFailsVerification() throws IOException {
    Path out = folder.resolve("out.ts");
    run(Live::main, out, "--source-frames");
    assertOnlyThePsnrsAreOff(out);
  }

  @Test
  void aShortLookAheadBreaksOnlyTheQualityRuleAndSaysSo() throws IOException {
    Path out = folder.resolve("out.ts");
    assertThat(run(Live::main, out, "--short-look-ahead"))
        .containsPattern("too short for [1-9]\\d* frames");
    assertThat(violations(out)).extracting(Violation::rule).containsOnly(Violation.Rule.QUALITY);
  }

  @Test
  void theReadmesEncoderKeepsEveryRule() throws IOException {
    Path plain = Ffmpeg.clip(folder.resolve("plain.mp4"), 3, "-video_track_timescale 90000");
    Path out = folder.resolve("out.mp4");
    List<VideoFrame> decoded = new ArrayList<>();
    try (VideoReader reader = VideoReader.open(plain, DecodeOptions.DEFAULT)) {
      for (VideoFrame frame = reader.next(); frame != null; frame = reader.next()) {
        decoded.add(frame);
      }
      List<ReadmeSnippets.Frame> frames =
          decoded.stream()
              .map(frame -> new ReadmeSnippets.Frame(frame.time(), frame.picture()))
              .toList();
      ReadmeSnippets.muxer(plain, ReadmeSnippets.encoder(frames, 3 * 90_000), out);
    } finally {
      decoded.forEach(VideoFrame::close);
    }
    assertKeepsEveryRule(out);
  }

  @Test
  void thePeakTagSurvivesH264() throws IOException {
    int[] sent = Call.send(folder.resolve("a.ts"), 0);
    int[] received = Call.receive(folder.resolve("a.ts"));
    // The 95th percentile of the error, in steps of luma.
    assertThat(
            IntStream.range(0, Call.FRAMES)
                .map(i -> Math.abs(sent[i] - received[i]))
                .sorted()
                .toArray()[Call.FRAMES * 95 / 100])
        .isLessThanOrEqualTo(6);
    assertThat(Arrays.stream(sent).distinct().count()).isGreaterThan(1);
    assertThat(run(Call::main)).contains("frame 140");
  }

  @Test
  void theGameSavesMoreWhenAggressive() throws IOException {
    assertThat(run(Game::main)).containsPattern("saving 3\\d\\.\\d %");
    assertThat(run(Game::main, "--aggressive")).containsPattern("saving 5\\d\\.\\d %");
  }

  @Test
  void theSampleClipComesFromItsGenerator() throws IOException {
    run(SampleClip::main, folder.resolve("sample.mp4"));
    Matcher psnr =
        Pattern.compile("psnr_avg:(\\S+)")
            .matcher(
                Ffmpeg.run(
                    "-i % -i % -lavfi psnr=stats_file=- -f null -",
                    folder.resolve("sample.mp4"), Project.SAMPLE));
    assertThat(psnr.results().map(match -> match.group(1)))
        .hasSize(300)
        .allMatch(value -> value.equals("inf") || Double.parseDouble(value) > 30);
  }

  @Test
  void everyLineOfTheReadmesJavaIsCompiled() throws IOException {
    Set<String> compiled =
        Files.readAllLines(Path.of("src/main/java/org/greenmetadata/examples/ReadmeSnippets.java"))
            .stream()
            .map(String::strip)
            .collect(Collectors.toSet());
    assertThat(Project.javaLines("README.md")).hasSizeGreaterThan(10).isSubsetOf(compiled);
  }
}

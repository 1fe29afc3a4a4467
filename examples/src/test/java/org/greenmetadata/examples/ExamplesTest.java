package org.greenmetadata.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.greenmetadata.MediaFile;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.ffmpeg.Analysis;
import org.greenmetadata.ffmpeg.DecodeOptions;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.MetadataVerifier;
import org.greenmetadata.generate.Violation;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.picture.Histogram;
import org.greenmetadata.picture.HistogramCounter;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Programs;
import org.greenmetadata.testing.Project;
import org.greenmetadata.ts.TsFile;
import org.greenmetadata.ts.TsOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExamplesTest {
  @TempDir Path folder;

  private static String run(Class<?> example, Object... args) {
    Programs.Result result = Programs.run(Programs.java(List.of(), example, args));
    assertThat(result.exit()).as("%s", result).isZero();
    return result.out();
  }

  private static List<Violation> verify(Path video, MediaFile file) throws IOException {
    try (file;
        VideoReader reader = VideoReader.open(video, DecodeOptions.DEFAULT)) {
      MetadataVerifier verifier =
          new MetadataVerifier(file.read().orElseThrow(), reader.timescale());
      reader.<Histogram>measure(
          () -> (index, picture) -> new HistogramCounter().count(picture), verifier::add);
      return verifier.finish();
    }
  }

  @Test
  void theEncoderWritesAnMp4WhoseTrackFitsItsFrames() throws IOException {
    Path out = folder.resolve("out.mp4");
    run(Encoder.class, out);
    // The generator saw the frames before coding, which moves PSNRs a little but nothing else.
    assertThat(verify(out, Mp4File.open(out)))
        .extracting(Violation::rule)
        .isSubsetOf(Violation.Rule.QUALITY, Violation.Rule.HONEST_PSNR);
    try (Mp4File file = Mp4File.open(out)) {
      double fromDecoding =
          DisplayProfile.DEFAULT.meanMilliwatts(
              Analysis.of(out, GeneratorSettings.DEFAULT).timeline(), 0, 1);
      assertThat(DisplayProfile.DEFAULT.meanMilliwatts(file.read().orElseThrow(), 0, 1))
          .isCloseTo(fromDecoding, within(30.0));
    }
  }

  @Test
  void theLiveReceiverTunesInWithinASecond() throws IOException {
    Path out = folder.resolve("out.ts");
    assertThat(run(Live.class, out))
        .containsPattern("tuned in after (1?\\d|2[0-5]) pictures")
        .containsPattern("backlight 0\\.[1-6]");
    assertThat(verify(out, TsFile.open(out, TsOptions.DEFAULT)))
        .extracting(Violation::rule)
        .isSubsetOf(Violation.Rule.QUALITY, Violation.Rule.HONEST_PSNR);
  }

  @Test
  void thePeakTagSurvivesH264() throws IOException {
    int[] sent = Call.send(folder.resolve("a.ts"), 0);
    int[] received = Call.receive(folder.resolve("a.ts"));
    assertThat(
            IntStream.range(0, Call.FRAMES)
                .map(i -> Math.abs(sent[i] - received[i]))
                .sorted()
                .toArray()[Call.FRAMES * 95 / 100])
        .isLessThanOrEqualTo(6);
    assertThat(Arrays.stream(sent).distinct().count()).isGreaterThan(1);
    assertThat(run(Call.class)).contains("frame 140");
  }

  @Test
  void theGameSavesMoreWhenAggressive() {
    assertThat(run(Game.class)).containsPattern("saving 3\\d\\.\\d %");
    assertThat(run(Game.class, "--aggressive")).containsPattern("saving 5\\d\\.\\d %");
  }

  @Test
  void theSampleClipComesFromItsGenerator() {
    run(SampleClip.class, folder.resolve("sample.mp4"));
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

package org.greenmetadata.toolkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.Violation;
import org.greenmetadata.picture.Histogram;
import org.greenmetadata.picture.HistogramCounter;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Project;
import org.greenmetadata.toolkit.result.StreamSummary;
import org.greenmetadata.ts.TsReader;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StreamJobsTest {
  @TempDir static Path shared;
  private static byte[] feed;
  @TempDir Path folder;

  /** Dark for eight seconds, then white. */
  @BeforeAll
  static void makeFeed() throws IOException {
    Ffmpeg.run(
        "-f lavfi -i color=s=160x96:d=10,geq=lum='if(lt(T,8),40+X/4+T,235)':cb=128:cr=128,noise=alls=6:allf=t -f lavfi -i sine=d=10 -c:v mpeg2video -bf 2 -g 12 -q:v 3 %",
        shared.resolve("feed.ts"));
    feed = Files.readAllBytes(shared.resolve("feed.ts"));
  }

  private StreamSummary pass(byte[] stream, GreenMetadata toolkit) throws IOException {
    return toolkit
        .withOverwrite(true)
        .muxStream("feed", new ByteArrayInputStream(stream), folder.resolve("out.ts"));
  }

  private List<Violation> violations() throws IOException {
    try (GreenFile file = GreenMetadata.DEFAULT.open(folder.resolve("out.ts"))) {
      return file.verify().violations();
    }
  }

  private static GreenMetadata live() {
    return GreenMetadata.DEFAULT.withSettings(
        GeneratorSettings.DEFAULT.withLookAhead(Duration.ofSeconds(1)));
  }

  @Test
  void aStreamGetsWhatItsFileGets() throws IOException {
    assertThat(pass(feed, GreenMetadata.DEFAULT).missedFrames()).isZero();
    try (GreenFile file = GreenMetadata.DEFAULT.open(shared.resolve("feed.ts"));
        InputStream in = Files.newInputStream(folder.resolve("out.ts"))) {
      assertThat(GreenMetadata.DEFAULT.readStream("out", in).samples())
          .isEqualTo(file.analyze().timeline().samples());
    }
    Project.greencheck(folder.resolve("out.ts"), "--original", shared.resolve("feed.ts"));
  }

  @Test
  void aShortLookAheadMissesOnlyTargetsAndCountsThem() throws IOException {
    StreamSummary summary = pass(feed, live());
    assertThat(violations()).extracting(Violation::rule).containsOnly(Violation.Rule.QUALITY);
    List<Boolean> misses = new ArrayList<>();
    try (GreenFile file = GreenMetadata.DEFAULT.open(folder.resolve("out.ts"));
        VideoReader reader = file.openReader()) {
      Timeline timeline = file.metadata();
      reader.<Histogram>measure(
          () -> (index, picture) -> new HistogramCounter().count(picture),
          (time, histogram) -> {
            MetadataSet set = timeline.sampleAt(time).orElseThrow().sets().get(0);
            misses.add(
                set.clipLevel(0) < histogram.max()
                    || IntStream.rangeClosed(1, 5)
                        .anyMatch(level -> histogram.psnr(set.clipLevel(level)) < 45 - 5 * level));
          });
    }
    assertThat(summary.missedFrames()).isPositive().isEqualTo(Collections.frequency(misses, true));
  }

  @Test
  void aLiveStreamIsHeldForLittleMoreThanTheLookAhead() throws IOException {
    long[] newest = {0, 0};
    TsReader read = new TsReader(pictures(time -> newest[1] = Math.max(newest[1], time)));
    pass(feed, GreenMetadata.DEFAULT);
    byte[] muxed = Files.readAllBytes(folder.resolve("out.ts"));
    TsReader fed = new TsReader(pictures(time -> newest[0] = Math.max(newest[0], time)));
    List<Long> delays = new ArrayList<>();
    InputStream slow =
        new InputStream() {
          private int position;

          @Override
          public int read() {
            throw new UnsupportedOperationException();
          }

          @Override
          public int read(byte[] target, int offset, int length) throws IOException {
            if (position == muxed.length) {
              return -1;
            }
            delays.add(newest[1] == 0 ? 0 : newest[0] - newest[1]);
            int count = Math.min(Math.min(188, length), muxed.length - position);
            System.arraycopy(muxed, position, target, offset, count);
            fed.write(muxed, position, count);
            position += count;
            return count;
          }
        };
    live().muxStream("feed", slow, read);
    assertThat(Collections.max(delays)).isBetween(90_000L, 135_000L);
  }

  private static TsReader.Listener pictures(LongConsumer times) {
    return new TsReader.Listener() {
      @Override
      public void onFormat(MetadataFormat format) {}

      @Override
      public void onSample(Sample sample) {}

      @Override
      public void onPicture(long time) {
        times.accept(time);
      }
    };
  }

  @ParameterizedTest
  @ValueSource(strings = {"joined late", "hole", "restart", "junk", "cut off"})
  void faultsOfAFeedBreakNoRule(String fault) throws IOException {
    int third = feed.length / 3 / 188 * 188;
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    stream.write(
        feed, 0, fault.equals("joined late") ? 0 : fault.equals("restart") ? feed.length : third);
    stream.write(new byte[fault.equals("junk") ? 5000 : 0]);
    int from =
        fault.equals("restart")
            ? 0
            : fault.equals("junk")
                ? third
                : third + 188 * 40 + (fault.equals("joined late") ? 77 : 0);
    stream.write(feed, from, fault.equals("cut off") ? 100 : feed.length - from);
    pass(stream.toByteArray(), GreenMetadata.DEFAULT);
    assertThat(violations()).isEmpty();
  }

  @Test
  void aLongStretchThatCannotBeDecodedIsNotDimmed() throws IOException {
    Ffmpeg.run(
        "-f lavfi -i color=0x303030:s=64x48:d=30 -c:v libopenh264 -g 25 -bsf:v noise=amount='if(between(n,250,600),1,0)':drop=0 %",
        folder.resolve("in.ts"));
    assertThat(
            pass(Files.readAllBytes(folder.resolve("in.ts")), GreenMetadata.DEFAULT)
                .unmeasuredFrames())
        .isPositive();
    try (GreenFile file = GreenMetadata.DEFAULT.open(folder.resolve("out.ts"))) {
      Timeline timeline = file.metadata();
      assertThat(IntStream.range(250, 600))
          .allMatch(
              frame ->
                  timeline
                          .sampleAt(timeline.startTime() + 3600L * frame)
                          .orElseThrow()
                          .sets()
                          .get(0)
                          .clipLevel(5)
                      == 255);
    }
  }

  @Test
  void anMp4IsRefused() {
    assertThatThrownBy(() -> pass(Files.readAllBytes(Project.SAMPLE), GreenMetadata.DEFAULT))
        .hasMessageContaining("feed: only a transport stream");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void theProgramThatIsTakenIsNamed() throws IOException {
    Path two = folder.resolve("two.ts");
    Ffmpeg.run(
        "-i % -map 0:v -map 0:v -t 1 -c copy -program st=0 -program st=1 %",
        shared.resolve("feed.ts"), two);
    List<String> notices = new ArrayList<>();
    pass(
        Files.readAllBytes(two),
        GreenMetadata.DEFAULT.withNotices(notice -> notices.add(notice.text())));
    assertThat(notices).contains("using program 1 of [1, 2]");
  }
}

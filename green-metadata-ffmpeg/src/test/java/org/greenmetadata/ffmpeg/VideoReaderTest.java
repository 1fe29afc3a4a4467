package org.greenmetadata.ffmpeg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.Transfer;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.picture.Picture;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.FileServer;
import org.greenmetadata.testing.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VideoReaderTest {
  @TempDir Path folder;

  private static List<Long> times(VideoReader reader) throws IOException {
    List<Long> times = new ArrayList<>();
    reader.<Long>measure(() -> (index, picture) -> index, (time, index) -> times.add(time));
    return times;
  }

  private static void assertLastPixelIsC86432(Picture picture, int width, int height) {
    int[] row = new int[width];
    picture.readRgb(height - 1, row);
    int rgb = row[width - 1];
    assertThat(new double[] {rgb >> 16, (rgb >> 8) & 0xFF, rgb & 0xFF})
        .containsExactly(new double[] {0xC8, 0x64, 0x32}, within(2.0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.mp4", "a.ts", "a.mkv", "a.nut"})
  void everyFrameHasFfprobesTimeAndCanBeStartedAt(String name) throws IOException {
    Path file = Ffmpeg.clip(folder.resolve(name), 3, "-output_ts_offset 5");
    List<Long> expected = Ffmpeg.frameTimes(file);
    for (int first : new int[] {0, 24, 25, 61}) {
      try (VideoReader reader = VideoReader.open(file, DecodeOptions.DEFAULT)) {
        if (first > 0) {
          reader.startAt(expected.get(first) + 1);
        }
        assertThat(times(reader)).isEqualTo(expected.subList(first, 75));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "yuv420p,bt709,tv",
    "yuv420p,smpte170m,pc",
    "yuv422p10le,bt2020nc,tv",
    "yuv444p12le,bt709,pc",
    "yuva420p,bt709,tv",
    "yuv411p,bt709,tv",
    "yuv444p16le,bt709,pc",
    "gbrp10le,rgb,pc",
    "bgr0,rgb,pc"
  })
  void aColourComesBackInEveryPixelFormat(String format, String matrix, String range)
      throws IOException {
    Path file = folder.resolve("colour.mkv");
    String convert =
        matrix.equals("rgb") ? "" : ",scale=out_color_matrix=" + matrix + ":out_range=" + range;
    Ffmpeg.run(
        "-f lavfi -i color=0xC86432:s=36x18,format=rgb24"
            + convert
            + ",format="
            + format
            + " -frames:v 1 -c:v ffv1 %",
        file);
    try (VideoReader reader = VideoReader.open(file, DecodeOptions.DEFAULT);
        VideoFrame frame = reader.next()) {
      assertLastPixelIsC86432(frame.picture(), 36, 18);
    }
  }

  @Test
  void threadsDoNotChangeTheResult() throws IOException {
    Path file = Ffmpeg.clip(folder.resolve("a.mp4"), 4, "-an");
    Set<Timeline> results = new HashSet<>();
    for (int threads : new int[] {1, 2, 7}) {
      try (VideoReader reader =
          VideoReader.open(file, DecodeOptions.DEFAULT.withThreads(threads))) {
        results.add(Analysis.of(reader, GeneratorSettings.DEFAULT).timeline());
      }
    }
    assertThat(results).hasSize(1);
    assertThat(results.iterator().next().samples()).hasSizeGreaterThan(10);
  }

  @ParameterizedTest
  @CsvSource({"1024,576,bt601", "1280,16,bt709", "16,578,bt709"})
  void untaggedVideoGetsItsMatrixByItsSize(int width, int height, String matrix)
      throws IOException {
    // The Y4M format has no field for the matrix.
    Path file = folder.resolve("untagged.y4m");
    Ffmpeg.run(
        "-f lavfi -i color=0xC86432:s="
            + width
            + "x"
            + height
            + ",format=rgb24,scale=out_color_matrix="
            + matrix
            + ",format=yuv420p -frames:v 1 %",
        file);
    try (VideoReader reader = VideoReader.open(file, DecodeOptions.DEFAULT);
        VideoFrame frame = reader.next()) {
      assertLastPixelIsC86432(frame.picture(), width, height);
    }
  }

  @Test
  void theContainersRotationAndPixelShapeAreReported() throws IOException {
    Path plain = folder.resolve("plain.mp4");
    Path turned = folder.resolve("turned.mp4");
    Ffmpeg.run("-f lavfi -i color=s=64x48,setsar=4/3 -frames:v 1 -c:v mpeg4 %", plain);
    // FFmpeg's option counts anticlockwise.
    Ffmpeg.run("-display_rotation 90 -i % -c copy %", plain, turned);
    try (VideoReader reader = VideoReader.open(turned, DecodeOptions.DEFAULT)) {
      assertThat(reader.rotationDegrees()).isEqualTo(270);
      assertThat(reader.pixelAspectRatio()).isEqualTo(4.0 / 3);
    }
  }

  /** Matroska signals HDR in the container, and a transport stream only in the pictures. */
  @ParameterizedTest
  @CsvSource({"hlg.mkv,ffv1", "hlg.ts,mpeg2video"})
  void hdrFramesAreNotMeasurableAndGetTheSubstitute(String name, String codec) throws IOException {
    Path file = folder.resolve(name);
    Ffmpeg.run(
        "-f lavfi -i color=s=64x48,setparams=color_trc=arib-std-b67 -frames:v 2 -c:v "
            + codec
            + " %",
        file);
    List<String> results = new ArrayList<>();
    try (VideoReader reader = VideoReader.open(file, DecodeOptions.DEFAULT)) {
      reader.measure(
          () -> (index, picture) -> "measured",
          VideoReader.Results.substituting("substitute", (time, result) -> results.add(result)));
      assertThat(reader.transfer()).isEqualTo(Transfer.HLG);
      assertThat(reader.warnings()).singleElement().asString().contains("HDR");
    }
    assertThat(results).containsExactly("substitute", "substitute");
  }

  @Test
  void aMeasurersExceptionReachesTheCaller() throws IOException {
    RuntimeException failure = new ArithmeticException();
    VideoReader.Measurer<Long> failing =
        (index, picture) -> {
          throw failure;
        };
    try (VideoReader reader = VideoReader.open(Project.SAMPLE, DecodeOptions.DEFAULT)) {
      assertThatThrownBy(() -> reader.measure(() -> failing, (time, result) -> {}))
          .isSameAs(failure);
    }
  }

  @Test
  void aChannelThatFailsIsNotTakenForTheVideosEnd() throws IOException {
    SeekableByteChannel channel = Files.newByteChannel(Project.SAMPLE);
    try (VideoReader reader = VideoReader.open(channel, DecodeOptions.DEFAULT)) {
      channel.close();
      assertThatThrownBy(() -> times(reader)).isInstanceOf(ClosedChannelException.class);
    }
  }

  @Test
  void theStartCannotBeSetAfterAFrame() throws IOException {
    try (VideoReader reader = VideoReader.open(Project.SAMPLE, DecodeOptions.DEFAULT)) {
      reader.next().close();
      assertThatThrownBy(() -> reader.startAt(0)).isInstanceOf(IllegalStateException.class);
    }
  }

  @Test
  void damageIsCounted() throws IOException {
    Path file = Ffmpeg.clip(folder.resolve("a.ts"), 3, "-an -q:v 1");
    assertThat(Analysis.of(file, GeneratorSettings.DEFAULT).damagedFrames()).isZero();
    byte[] bytes = Files.readAllBytes(file);
    System.arraycopy(bytes, 188 * 310, bytes, 188 * 300, bytes.length - 188 * 310);
    assertThat(Analysis.of(Files.write(file, bytes), GeneratorSettings.DEFAULT).damagedFrames())
        .isPositive();
  }

  @Test
  void aFileCannotMakeTheDecoderOpenAnotherFileOrTheNetwork() throws IOException {
    Path other = Ffmpeg.clip(folder.resolve("other.ts"), 1, "");
    try (FileServer server = new FileServer(folder)) {
      for (String target : List.of(other.toString(), "other.ts", server.url("other.ts"))) {
        for (String text :
            List.of(
                "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n%\n#EXT-X-ENDLIST\n",
                "ffconcat version 1.0\nfile '%'\n")) {
          Path playlist = Files.writeString(folder.resolve("list.m3u8"), text.replace("%", target));
          assertThatThrownBy(() -> Analysis.of(playlist, GeneratorSettings.DEFAULT))
              .isInstanceOf(GreenMetadataException.class)
              // FFmpeg does not even recognise HLS without a file name.
              .hasMessageStartingWith(text.startsWith("#EXTM3U") ? "not a video" : "a playlist");
        }
      }
      assertThat(server.requests()).isZero();
    }
  }

  @Test
  void aClosedFrameOrReaderThrowsInsteadOfCrashing() throws IOException {
    VideoReader reader = VideoReader.open(Project.SAMPLE, DecodeOptions.DEFAULT);
    VideoFrame frame = reader.next();
    reader.close();
    frame.close();
    frame.close();
    assertThatThrownBy(frame::picture).isInstanceOf(IllegalStateException.class);
    assertThatThrownBy(reader::next).isInstanceOf(ClosedChannelException.class);
  }
}

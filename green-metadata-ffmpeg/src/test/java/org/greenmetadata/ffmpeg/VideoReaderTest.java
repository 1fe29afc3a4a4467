package org.greenmetadata.ffmpeg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.generate.GeneratorSettings;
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
      int[] row = new int[36];
      frame.picture().readRgb(17, row);
      assertThat(new double[] {row[35] >> 16, (row[35] >> 8) & 0xFF, row[35] & 0xFF})
          .containsExactly(new double[] {200, 100, 50}, within(2.0));
    }
  }

  @Test
  void threadsDoNotChangeTheResult() throws IOException {
    Set<Timeline> results = new HashSet<>();
    for (int threads : new int[] {1, 2, 7}) {
      try (VideoReader reader =
          VideoReader.open(Project.SAMPLE, DecodeOptions.DEFAULT.withThreads(threads))) {
        results.add(Analysis.of(reader, GeneratorSettings.DEFAULT).timeline());
      }
    }
    assertThat(results).hasSize(1);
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
              .isInstanceOf(GreenMetadataException.class);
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

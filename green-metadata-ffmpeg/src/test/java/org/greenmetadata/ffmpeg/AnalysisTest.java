package org.greenmetadata.ffmpeg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Timelines;
import org.greenmetadata.ts.TsFile;
import org.greenmetadata.ts.TsOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AnalysisTest {
  private static final String DARK_AND_WHITE =
      "-f lavfi -i color=0x202020:s=64x48:d=1 -f lavfi -i color=white:s=64x48:d=1 -map 0 -map 1 -c:v mpeg4 ";
  private static final Timeline ANY = Timelines.over(Timelines.frames(0, 1, 25), 25, 9);

  @TempDir Path folder;

  private static int firstClipLevel(Path file) throws IOException {
    return Analysis.of(file, GeneratorSettings.DEFAULT)
        .timeline()
        .samples()
        .get(0)
        .sets()
        .get(0)
        .clipLevel(0);
  }

  @Test
  void takesTheTrackThatMp4FileWrites() throws IOException {
    Path two = folder.resolve("two.mp4");
    Ffmpeg.run(DARK_AND_WHITE + "%", two);
    try (Mp4File file = Mp4File.open(two)) {
      file.forTrack(2).mux(ANY, folder.resolve("muxed.mp4"));
    }
    assertThat(firstClipLevel(two)).isEqualTo(67);
    assertThat(firstClipLevel(folder.resolve("muxed.mp4"))).isEqualTo(255);
  }

  @Test
  void takesTheProgramThatTsFileWrites() throws IOException {
    Path two = folder.resolve("two.ts");
    Ffmpeg.run(DARK_AND_WHITE + "-program program_num=1:st=0 -program program_num=2:st=1 %", two);
    try (TsFile file = TsFile.open(two, TsOptions.DEFAULT.withProgram(2))) {
      file.mux(ANY, folder.resolve("muxed.ts"));
    }
    assertThat(firstClipLevel(two)).isEqualTo(67);
    assertThat(firstClipLevel(folder.resolve("muxed.ts"))).isEqualTo(255);
  }

  @Test
  void aCutOffMp4IsRefused() throws IOException {
    byte[] whole =
        Files.readAllBytes(Ffmpeg.clip(folder.resolve("a.mp4"), 4, "-movflags faststart"));
    Path cut = Files.write(folder.resolve("cut.mp4"), Arrays.copyOf(whole, whole.length / 2));
    assertThatThrownBy(() -> firstClipLevel(cut))
        .isInstanceOf(GreenMetadataException.class)
        .hasMessageContaining("cut off");
  }
}

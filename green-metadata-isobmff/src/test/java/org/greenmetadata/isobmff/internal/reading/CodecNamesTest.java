package org.greenmetadata.isobmff.internal.reading;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.greenmetadata.isobmff.internal.boxes.ByteSource;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares the codec names with those that FFmpeg's DASH packager writes into a manifest. */
class CodecNamesTest {
  private static final String VIDEO = "-f lavfi -i color=s=64x64:d=0.2 -c:v ";
  private static final String SOUND = "-f lavfi -i sine=d=0.2:r=48000 -c:a ";

  @TempDir Path folder;

  private static Optional<List<String>> namesIn(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      return CodecNames.of(new Movie(new ByteSource(channel)));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        VIDEO + "libopenh264",
        VIDEO + "libvpx-vp9",
        VIDEO + "libaom-av1",
        SOUND + "aac",
        SOUND + "ac3"
      })
  void aNameEqualsTheOneThatFfmpegWrites(String words) throws IOException {
    Ffmpeg.run(words + " -dash_segment_type mp4 %", folder.resolve("a.mpd"));
    String manifest = Files.readString(folder.resolve("a.mpd"));

    assertThat(namesIn(folder.resolve("init-stream0.m4s")))
        .contains(List.of(manifest.replaceAll("(?s).*codecs=\"([^\"]*)\".*", "$1")));
  }

  @Test
  void hevcHasItsProfileTierAndLevel() throws IOException {
    Ffmpeg.run(
        "-i % -map 0:v -c copy -tag:v hvc1 %",
        Project.shared("media/containers/android_hevc_rot90_mett.mp4"), folder.resolve("a.mp4"));

    // FFmpeg's packager leaves this name empty. Its trace_headers filter shows profile 1,
    // compatible with 1 and 2, the main tier, level 153, and the progressive, non-packed and frame-
    // only flags.
    assertThat(namesIn(folder.resolve("a.mp4"))).contains(List.of("hvc1.1.6.L153.B0"));
  }

  @Test
  void oneUnknownCodecMakesTheWholeListUnknown() throws IOException {
    Ffmpeg.run(
        "-f lavfi -i color=d=0.2 -f lavfi -i sine=d=0.2 -c:v mpeg4 -c:a aac %",
        folder.resolve("a.mp4"));

    assertThat(namesIn(folder.resolve("a.mp4"))).isEmpty();
  }
}

package org.greenmetadata.toolkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Transfer;
import org.greenmetadata.isobmff.dash.Decoder;
import org.greenmetadata.testing.Ffmpeg;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@link GreenMetadata#dashDecoder} keeps the contract of {@link Decoder}. */
class DashDecoderTest {
  private static final Decoder DECODER = GreenMetadata.DEFAULT.dashDecoder();

  @TempDir Path folder;

  /** Codes ten frames at 25 Hz as an initialization segment and two fragments. */
  private Path representation(String name, String filter) {
    Path file = folder.resolve(name);
    Ffmpeg.run(
        "-f lavfi -i color=s=64x48:d=0.4,"
            + filter
            + " -c:v mpeg4 -q:v 1 -g 5 -video_track_timescale 1000 -movflags frag_keyframe+empty_moov+write_colr %",
        file);
    return file;
  }

  private static int grey(Decoder.Frames frames) {
    int[] row = new int[64];
    frames.picture().readRgb(0, row);
    return row[0] & 0xFF;
  }

  @Test
  void twoRepresentationsAdvanceTogetherWithTheirOwnTimesAndPixels() throws IOException {
    // Limited-range luma: 16 is black, and 219 steps lead to white.
    Path rising = representation("rising.mp4", "geq=lum=16+20*N:cb=128:cr=128");
    Path white = representation("white.mp4", "geq=lum=235:cb=128:cr=128");
    List<Long> times = new ArrayList<>();
    try (Decoder.Frames first = DECODER.open(Files.newByteChannel(rising));
        Decoder.Frames second = DECODER.open(Files.newByteChannel(white))) {
      for (int frame = 0; first.advance(); frame++) {
        assertThat(second.advance()).isTrue();
        times.add(first.time());
        assertThat(first.timescale()).isEqualTo(1000);
        assertThat(first.duration()).isEqualTo(40);
        assertThat(first.isMeasurable()).isTrue();
        assertThat(first.transfer()).isEqualTo(Transfer.SDR);
        assertThat(grey(first)).isCloseTo(20 * frame * 255 / 219, within(2));
        assertThat(grey(second)).isCloseTo(255, within(2));
      }
      assertThat(second.advance()).isFalse();
    }
    assertThat(times).hasSize(10).isEqualTo(Ffmpeg.frameTimes(rising));
  }

  @Test
  void hdrFramesAreNotMeasurable() throws IOException {
    Path hdr =
        representation(
            "hdr.mp4", "setparams=color_trc=smpte2084:color_primaries=bt2020:colorspace=bt2020nc");
    try (Decoder.Frames frames = DECODER.open(Files.newByteChannel(hdr))) {
      assertThat(frames.advance()).isTrue();
      assertThat(frames.transfer()).isEqualTo(Transfer.PQ);
      assertThat(frames.isMeasurable()).isFalse();
    }
  }

  @Test
  void whatIsNoVideoIsRefusedAndClosed() throws IOException {
    SeekableByteChannel channel =
        Files.newByteChannel(Files.writeString(folder.resolve("a.m4s"), "404 Not Found"));
    assertThatThrownBy(() -> DECODER.open(channel))
        .isInstanceOf(GreenMetadataException.class)
        .hasMessageContaining("not a video");
    assertThat(channel.isOpen()).isFalse();
  }
}

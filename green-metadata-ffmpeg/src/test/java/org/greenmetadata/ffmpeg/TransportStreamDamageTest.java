package org.greenmetadata.ffmpeg;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.greenmetadata.testing.Ffmpeg;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Damages one known picture of a transport stream, and checks exactly which frames are no longer
 * measurable. The clip has 50 pictures at 25 Hz, a key frame every 10, and no B-frames.
 */
class TransportStreamDamageTest {
  private static final int PACKET = 188;

  /**
   * The picture before the damaged one is undimmed too, and in a transport stream so is the quarter
   * of a second before that: six more pictures.
   */
  private static final int UNDIMMED_BEFORE = 7;

  private static byte[] clip;

  /** The offset of each picture's first packet, by ffprobe. */
  private static List<Integer> starts;

  private final List<Integer> decoded = new ArrayList<>();
  private final List<Integer> unmeasurable = new ArrayList<>();
  private List<String> warnings;

  @BeforeAll
  static void makeClip(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("clip.ts");
    Ffmpeg.run("-f lavfi -i testsrc2=s=160x96:d=2 -c:v mpeg2video -g 10 -bf 0 -q:v 1 %", file);
    clip = Files.readAllBytes(file);
    starts =
        Ffmpeg.probe("-show_entries packet=pos -of default=nw=1:nk=1 %", file)
            .lines()
            .map(Integer::valueOf)
            .toList();
  }

  private static List<Integer> range(int from, int until) {
    return IntStream.range(from, until).boxed().toList();
  }

  private static byte[] replacing(int from, int until, byte[] replacement) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(clip, 0, from);
    out.writeBytes(replacement);
    out.write(clip, until, clip.length - until);
    return out.toByteArray();
  }

  private void decode(byte[] stream) throws IOException {
    try (VideoReader reader =
        VideoReader.openTransportStream(
            Channels.newChannel(new ByteArrayInputStream(stream)), DecodeOptions.DEFAULT)) {
      long first = -1;
      for (VideoFrame next = reader.next(); next != null; next = reader.next()) {
        try (VideoFrame frame = next) {
          first = first < 0 ? frame.time() : first;
          int number = (int) (frame.time() - first) / 3600;
          decoded.add(number);
          if (!frame.isMeasurable()) {
            unmeasurable.add(number);
          }
        }
      }
      warnings = reader.warnings();
    }
  }

  @Test
  void theWholeClipIsMeasurable() throws IOException {
    decode(clip);
    assertThat(decoded).isEqualTo(range(0, 50));
    assertThat(unmeasurable).isEmpty();
    assertThat(warnings).isEmpty();
  }

  @Test
  void aLostPacketSpoilsThePicturesUpToTheNextKeyFrame() throws IOException {
    int second = starts.get(24) + PACKET;
    decode(replacing(second, second + PACKET, new byte[0]));
    assertThat(unmeasurable).isEqualTo(range(24 - UNDIMMED_BEFORE, 30));
    assertThat(warnings).singleElement().asString().startsWith("damaged pictures");
  }

  @Test
  void aPacketFlaggedAsWrongCountsThoughItDecodes() throws IOException {
    byte[] stream = clip.clone();
    // transport_error_indicator
    stream[starts.get(24) + PACKET + 1] |= (byte) 0x80;
    decode(stream);
    assertThat(unmeasurable).isEqualTo(range(24 - UNDIMMED_BEFORE, 30));
  }

  @Test
  void aWhollyLostPictureIsNoticedThoughTheDecoderReportsNoError() throws IOException {
    decode(replacing(starts.get(24), starts.get(25), new byte[0]));
    assertThat(decoded).hasSize(49).doesNotContain(24);
    assertThat(unmeasurable)
        .isEqualTo(range(24 - UNDIMMED_BEFORE, 30).stream().filter(n -> n != 24).toList());
  }

  @Test
  void strayBytesAfterAPictureCastDoubtOnItAndAreReported() throws IOException {
    decode(replacing(starts.get(25), starts.get(25), new byte[200]));
    assertThat(unmeasurable).isEqualTo(range(24 - UNDIMMED_BEFORE, 30));
    assertThat(warnings).anyMatch(warning -> warning.startsWith("200 bytes"));
  }
}

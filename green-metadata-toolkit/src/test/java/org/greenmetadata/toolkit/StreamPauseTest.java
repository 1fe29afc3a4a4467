package org.greenmetadata.toolkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.Violation;
import org.greenmetadata.testing.Ffmpeg;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A pipe keeps flowing while its video pauses, and a feed with RTP headers is refused by name. */
class StreamPauseTest {
  private static final String DARK = "-f lavfi -i color=0x303030:s=64x48:d=";
  private static final int PACKET = 188;
  private static final GreenMetadata LIVE =
      GreenMetadata.DEFAULT.withSettings(
          GeneratorSettings.DEFAULT.withLookAhead(Duration.ofSeconds(1)));

  @TempDir Path folder;

  private byte[] feed(String words) throws IOException {
    Ffmpeg.run(
        words + " -c:v mpeg2video -bf 2 -g 12 -fps_mode passthrough -max_interleave_delta 0 %",
        folder.resolve("in.ts"));
    return Files.readAllBytes(folder.resolve("in.ts"));
  }

  /** Passes a feed packet by packet, and returns the most bytes that were held back at any time. */
  private long mostHeld(byte[] feed, GreenMetadata toolkit) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    long[] most = {0};
    InputStream slow =
        new ByteArrayInputStream(feed) {
          @Override
          public synchronized int read(byte[] target, int offset, int length) {
            most[0] = Math.max(most[0], pos - out.size());
            return super.read(target, offset, Math.min(PACKET, length));
          }

          @Override
          public synchronized int available() {
            return 0;
          }
        };
    toolkit.muxStream("feed", slow, out);
    Files.write(folder.resolve("out.ts"), out.toByteArray());
    assertThat(packetsOf("out.ts")).isEqualTo(packetsOf("in.ts"));
    return most[0];
  }

  /** Leaves out the stream index, which the metadata's stream moves for a second program. */
  private List<String> packetsOf(String name) {
    return Ffmpeg.packets(folder.resolve(name)).stream()
        .map(line -> line.replaceFirst(",\\d+", ""))
        .toList();
  }

  private List<Violation> violations() throws IOException {
    return TwoRenditions.verify(folder.resolve("out.ts")).violations();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        DARK + "3 -f lavfi -i anoisesrc=d=20:seed=1 -muxrate 600k",
        DARK + "3 -f lavfi -i anoisesrc=d=20:seed=1",
        DARK + "3 " + DARK + "20 -map 0 -map 1 -program st=0 -program st=1 -muxrate 600k",
        DARK + "20,select=not(between(t\\,3\\,15)) -f lavfi -i anoisesrc=d=20:seed=1 -muxrate 600k"
      })
  void aLiveStreamIsLessThanTwoSecondsBehindWhileItsVideoPauses(String streams) throws IOException {
    byte[] feed = feed(streams);

    assertThat(20.0 * mostHeld(feed, LIVE) / feed.length).isLessThan(2);
    assertThat(violations()).isEmpty();
  }

  /** Overwrites the coded pictures between two shares of a feed, and keeps all its headers. */
  private static void spoilPictures(byte[] feed, double from, double until) {
    for (int at = (int) (from * feed.length) / PACKET * PACKET;
        at < until * feed.length;
        at += PACKET) {
      boolean isVideo = (ByteBuffer.wrap(feed).getShort(at + 1) & 0x1FFF) == 0x100;
      if (isVideo && (feed[at + 3] & 0x10) != 0) {
        int payload = at + 4 + ((feed[at + 3] & 0x20) == 0 ? 0 : 1 + (feed[at + 4] & 0xFF));
        payload += (feed[at + 1] & 0x40) == 0 ? 0 : 9 + feed[payload + 8];
        Arrays.fill(feed, payload, at + PACKET, (byte) 0x55);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"0,0.35", "0.2,0.7"})
  void picturesThatCannotBeDecodedDoNotHoldALiveStreamBack(double from, double until)
      throws IOException {
    byte[] feed = feed(DARK + "20 -f lavfi -i anoisesrc=d=20:seed=1 -muxrate 600k");
    spoilPictures(feed, from, until);
    Files.write(folder.resolve("in.ts"), feed);

    assertThat(20.0 * mostHeld(feed, LIVE) / feed.length).isLessThan(3.5);
    try (GreenFile out = LIVE.open(folder.resolve("out.ts"))) {
      Timeline timeline = out.metadata();
      long lastSpoilt = Math.round((20 * until + 1) * 1e6);
      assertThat(timeline.sampleAtMicros(lastSpoilt).map(StreamPauseTest::losslessClip).orElse(255))
          .isEqualTo(255);
      assertThat(losslessClip(timeline.sampleAtMicros(21_000_000).orElseThrow())).isLessThan(100);
    }
  }

  private static int losslessClip(Sample sample) {
    return sample.sets().get(0).clipLevel(0);
  }

  /** The pause falls inside a group of pictures, and the second offset is just before a wrap. */
  @ParameterizedTest
  @CsvSource({"mpeg2video -bf 2,0", "mpeg2video -bf 2,95441", "libopenh264,0"})
  void theLastPicturesBeforeAPauseGetTheirOwnPsnr(String codec, int offset) throws IOException {
    Ffmpeg.run(
        DARK
            + "9,drawbox=w=8:h=8:c=gray:t=fill:enable=between(n\\,78\\,79),select=not(between(n\\,80\\,180))"
            + " -f lavfi -i anoisesrc=d=9:seed=1 -g 12 -fps_mode passthrough -max_interleave_delta 0 -c:v "
            + codec
            + " -output_ts_offset "
            + offset
            + " %",
        folder.resolve("in.ts"));
    try (InputStream in = Files.newInputStream(folder.resolve("in.ts"))) {
      assertThat(LIVE.muxStream("feed", in, folder.resolve("out.ts")).unmeasuredFrames()).isZero();
    }

    // The grey box comes sooner than the backlight can rise, so only rule 1 may give way.
    assertThat(violations()).extracting(Violation::rule).containsOnly(Violation.Rule.QUALITY);
  }

  @Test
  void withoutALookAheadALongPauseIsPassedAndKeepsAllRules() throws IOException {
    byte[] feed =
        feed(
            DARK
                + "100,drawbox=c=white:t=fill:enable=gt(t\\,50),select=not(between(t\\,3\\,95)) -f lavfi -i anoisesrc=d=100:seed=1:r=16000 -b:a 32k");
    assertThat(100.0 * mostHeld(feed, GreenMetadata.DEFAULT) / feed.length).isLessThan(40);
    assertThat(violations()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"8021,7,0", "8021,7,500", "8060,1,0", "8160,4,3"})
  void rtpHeadersAreNamed(String firstBytes, int packets, int skipped) throws IOException {
    byte[] plain = feed(DARK + "2 -muxrate 400k");
    ByteArrayOutputStream datagrams = new ByteArrayOutputStream();
    for (int at = 0; at < plain.length; at += packets * PACKET) {
      int flags = Integer.parseInt(firstBytes, 16);
      ByteBuffer header = ByteBuffer.allocate(12 + 4 * ((flags >> 8) & 15));
      datagrams.writeBytes(
          header
              .putShort((short) flags)
              .putShort((short) (65_535 + at / (packets * PACKET)))
              .putInt(at)
              .putInt(7)
              .array());
      datagrams.write(plain, at, Math.min(packets * PACKET, plain.length - at));
    }
    byte[] feed = Arrays.copyOfRange(datagrams.toByteArray(), skipped, datagrams.size());
    assertThatThrownBy(
            () ->
                GreenMetadata.DEFAULT.muxStream(
                    "feed", new ByteArrayInputStream(feed), folder.resolve("out.ts")))
        .hasMessageStartingWith("feed: its packets still have RTP headers");
    Path capture = Files.write(folder.resolve("capture.ts"), feed);
    assertThatThrownBy(
            () -> {
              try (GreenFile file = GreenMetadata.DEFAULT.open(capture)) {
                file.mux(folder.resolve("out.ts"));
              }
            })
        .hasMessageContaining("RTP headers");
  }
}

package org.greenmetadata.ts;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.greenmetadata.Timeline;
import org.greenmetadata.Variants;
import org.greenmetadata.testing.Timelines;
import org.greenmetadata.ts.Streams.Section;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * By the PCR, each section arrives before its picture, one arrives at least every second, and the
 * receiver's 512-byte transport buffer never overflows.
 */
class SectionTimingTest extends MuxingFixture {
  /** Checks those three rules. The lead is how early a section must be, in 90 kHz ticks. */
  private static void checkTiming(byte[] stream, long lead) {
    List<byte[]> packets = Streams.split(stream, 188);
    double[] clock = Streams.clock(packets);
    double previous = 0;
    for (Section section : Streams.sections(packets, GREEN)) {
      long due = Streams.since(section.pts(), (long) clock[packets.size()]);
      if (due > lead + 9000
          && packets.subList(section.index, packets.size()).stream().anyMatch(Streams::hasPcr)) {
        assertThat(due - clock[section.index])
            .as("lead at packet %d", section.index)
            .isGreaterThanOrEqualTo((double) lead);
      }
      assertThat(clock[section.index] - previous)
          .as("silence before packet %d", section.index)
          .isLessThanOrEqualTo(90_000);
      previous = clock[section.index];
    }
    double buffered = 0;
    for (int i = 1; i < packets.size(); i++) {
      buffered =
          Math.max(0, buffered - (clock[i] - clock[i - 1]) * 37_500 / 90_000)
              + (Streams.pid(packets.get(i)) == GREEN ? 188 : 0);
      assertThat(buffered).as("transport buffer at packet %d", i).isLessThanOrEqualTo(512);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "-muxdelay 0",
        "-pcr_period 2500",
        "-muxdelay 0 -pcr_period 2500",
        "-output_ts_offset 95440",
        "-muxrate 900k",
        "-muxrate 20M -muxdelay 0.3"
      })
  void sectionsAreOnTimeAndStripRestoresTheStream(String options) throws IOException {
    byte[] stream = clip(options);
    for (Timeline timeline :
        List.of(METADATA, Timelines.over(Timelines.frames(7, 1, 150), 25, 140))) {
      byte[] muxed = mux(stream, timeline, OPTIONS);
      checkTiming(muxed, 9000);
      checkOthersUntouched(stream, muxed);
      assertThat(Arrays.mismatch(strip(muxed), stream)).isEqualTo(-1);
      assertThat(Arrays.mismatch(mux(muxed, timeline, OPTIONS), muxed)).isEqualTo(-1);
      assertThat(muxed.length == stream.length).isEqualTo(options.contains("muxrate"));
    }
  }

  @Test
  void sectionsThatSpanPacketsComeALongIntervalEarly() throws IOException {
    Variants nine = new Variants(List.of(30, 400, 100), List.of(9, 31, 200));
    checkTiming(
        mux(
            clip("-muxrate 2M"),
            Timelines.over(Timelines.frames(0, 1, 150), 25, 3, nine, 15),
            OPTIONS),
        36_000);
    checkTiming(
        mux(plain, Timelines.over(Timelines.frames(0, 1, 150), 25, 1, nine, 15), OPTIONS), 36_000);
  }

  @Test
  void rarePicturesStillGetASectionEverySecond() throws IOException {
    checkTiming(
        mux(
            clip("-r 0.5 -bf 0 -t 12 -muxrate 200k"),
            Timelines.over(Timelines.frames(0, 2, 6), 1, 1),
            OPTIONS),
        9000);
  }

  @ParameterizedTest
  @ValueSource(ints = {0x1FFF, 0x1FE0, Streams.PMT})
  void thePcrMayHaveItsOwnPidOrNone(int pcrPid) throws IOException {
    List<byte[]> packets = new ArrayList<>();
    int counter = 0;
    for (byte[] packet :
        Streams.withPmts(
            Streams.split(plain, 188),
            (n, pmt) ->
                List.of(
                    Streams.sealed(
                        ByteBuffer.wrap(pmt).putShort(8, (short) (0xE000 | pcrPid)).array())))) {
      counter = Streams.pid(packet) == pcrPid ? packet[3] & 15 : counter;
      if (Streams.hasPcr(packet)) {
        if (pcrPid != 0x1FFF) {
          packets.add(
              ByteBuffer.allocate(188)
                  .put((byte) 0x47)
                  .putShort((short) pcrPid)
                  .put((byte) (0x20 | counter))
                  .put((byte) 183)
                  .put((byte) 16)
                  .put(packet, 6, 6)
                  .array());
        }
        packet[5] &= ~16;
      }
      packets.add(packet);
    }
    byte[] muxed = mux(Streams.join(packets), METADATA, OPTIONS);
    checkOthersUntouched(Streams.join(packets), muxed);
    if (pcrPid != 0x1FFF) {
      checkTiming(muxed, 9000);
    }
  }
}

package org.greenmetadata.ts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.Variants;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Timelines;
import org.greenmetadata.ts.Streams.Section;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TsFileTest {
  private static final int GREEN = 0x500;
  private static final TsOptions OPTIONS = TsOptions.DEFAULT.withPid(GREEN);
  private static final Timeline METADATA = Timelines.over(Timelines.frames(0, 512, 150), 12_800, 1);

  @TempDir static Path folder;
  private static byte[] plain;

  @BeforeAll
  static void makeClip() throws IOException {
    plain = clip("");
  }

  private static byte[] clip(String options) throws IOException {
    return Files.readAllBytes(Ffmpeg.clip(folder.resolve("clip.ts"), 6, "-f mpegts " + options));
  }

  private static TsFile open(byte[] stream, TsOptions options) throws IOException {
    return TsFile.open(Files.write(Files.createTempFile(folder, "in", ".ts"), stream), options);
  }

  /** Muxes, and checks that the same timeline comes back. */
  private static byte[] mux(byte[] stream, Timeline timeline, TsOptions options)
      throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (TsFile in = open(stream, options)) {
      Timeline aligned = in.align(timeline);
      in.write(aligned, Channels.newChannel(out));
      try (TsFile back = open(out.toByteArray(), options)) {
        Timeline read = back.read().orElseThrow();
        assertThat(read.samples()).isEqualTo(aligned.samples()).hasSameSizeAs(timeline.samples());
        assertThat(read.format()).isEqualTo(aligned.format());
      }
    }
    return out.toByteArray();
  }

  private static byte[] strip(byte[] stream) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (TsFile in = open(stream, TsOptions.DEFAULT)) {
      in.strip(Channels.newChannel(out));
    }
    return out.toByteArray();
  }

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

  private static void checkOthersUntouched(byte[] before, byte[] after) {
    assertThat(Streams.without(Streams.split(after, 188), GREEN, Streams.PMT, 0x1FFF))
        .isEqualTo(Streams.without(Streams.split(before, 188), Streams.PMT, 0x1FFF));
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

  @ParameterizedTest(name = "{0} more bytes, shared: {1}")
  @CsvSource({
    "137,false",
    "138,false",
    "145,false",
    "250,false",
    "0,true",
    "125,true",
    "145,true",
    "250,true"
  })
  void everyPmtIsRewritten(int padding, boolean shared) throws IOException {
    List<byte[]> before =
        Streams.withPmts(
            Streams.split(plain, 188),
            (n, pmt) -> {
              pmt[5] = (byte) (0xC1 | ((n / 20) << 1));
              byte[] ours = Streams.padded(pmt, padding + n / 20);
              pmt[4] = 99;
              return shared
                  ? List.of(Streams.padded(pmt, n), ours, Streams.padded(pmt, 7))
                  : List.of(ours);
            });
    byte[] muxed = mux(Streams.join(before), METADATA, OPTIONS);
    checkOthersUntouched(Streams.join(before), muxed);
    List<Section> old = Streams.sections(before, Streams.PMT);
    List<Section> rewritten = Streams.sections(Streams.split(muxed, 188), Streams.PMT);
    List<Section> restored = Streams.sections(Streams.split(strip(muxed), 188), Streams.PMT);
    assertThat(rewritten).hasSameSizeAs(old).hasSameSizeAs(restored);
    for (int i = 0; i < old.size(); i++) {
      byte[] section = old.get(i).bytes;
      byte[] entry = HexFormat.of().parseHex("2CE500F0093F07077F001E7F001F");
      assertThat(rewritten.get(i).bytes)
          .isEqualTo(
              section[4] == 99
                  ? section
                  : Streams.sealed(
                      Streams.join(List.of(Arrays.copyOf(section, section.length - 4), entry))));
      assertThat(restored.get(i).bytes).isEqualTo(section);
    }
  }

  @Test
  void severalProgramsKeepTheirOwnMetadata() throws IOException {
    byte[] stream =
        clip(
            "-map 1:a -map 0:v -map 0:v -program program_num=7:st=0 -program program_num=8:st=1 -program program_num=9:st=2");
    try (TsFile file = open(stream, TsOptions.DEFAULT)) {
      assertThat(file.videoPrograms()).containsExactly(8, 9);
      assertThat(file.program()).isEqualTo(8);
    }
    byte[] both =
        mux(
            mux(stream, METADATA, TsOptions.DEFAULT),
            Timelines.over(Timelines.frames(0, 1, 150), 25, 50),
            TsOptions.DEFAULT.withProgram(9));
    try (TsFile file = open(both, TsOptions.DEFAULT.withProgram(8))) {
      assertThat(file.read().orElseThrow().samples()).hasSize(150);
    }
    assertThat(Arrays.mismatch(strip(both), stream)).isEqualTo(-1);
    assertThatThrownBy(() -> mux(stream, METADATA, TsOptions.DEFAULT.withProgram(7)))
        .hasMessageContaining("[8, 9]");
    assertThatThrownBy(() -> mux(stream, METADATA, TsOptions.DEFAULT.withPid(0x100)))
        .hasMessageContaining("256 is in use");
  }

  @Test
  void longerPacketsKeepTheirArrivalTimesAndParity() throws IOException {
    List<byte[]> packets = Streams.split(plain, 188);
    byte[] withParity =
        Streams.join(
            packets.stream().map(p -> Streams.join(List.of(p, ReedSolomon.parity(p, 0)))).toList());
    byte[] timestamped =
        Streams.join(
            IntStream.range(0, packets.size())
                .mapToObj(
                    i -> ByteBuffer.allocate(192).putInt(i * 5000).put(packets.get(i)).array())
                .toList());
    assertThat(Streams.split(mux(withParity, METADATA, OPTIONS), 204))
        .allMatch(p -> ReedSolomon.matches(p, 0));
    assertThat(
            Streams.split(mux(timestamped, METADATA, OPTIONS), 192).stream()
                .map(p -> ByteBuffer.wrap(p).getInt())
                .toList())
        .isSorted();
    for (byte[] stream : List.of(withParity, timestamped)) {
      assertThat(Arrays.mismatch(strip(mux(stream, METADATA, OPTIONS)), stream)).isEqualTo(-1);
    }
  }

  @Test
  void bytesThatAreNoPacketSurvive() throws IOException {
    byte[] junk = new byte[77];
    byte[] stream =
        Streams.join(
            List.of(
                junk,
                Arrays.copyOf(plain, 188 * 200),
                junk,
                Arrays.copyOfRange(plain, 188 * 200, plain.length - 50)));
    assertThat(Arrays.mismatch(strip(mux(stream, METADATA, OPTIONS)), stream)).isEqualTo(-1);
  }

  @Test
  void timeRunsOnOverARestartAlsoBetweenTwoMuxedStreams() throws IOException {
    Timeline twice = Timelines.over(Timelines.frames(0, 1, 300), 25, 1);
    List<Section> sections =
        Streams.sections(
            Streams.split(mux(Streams.join(List.of(plain, plain)), twice, OPTIONS), 188), GREEN);
    assertThat(sections.get(150).pts()).isEqualTo(sections.get(0).pts());
    byte[] muxed = mux(plain, METADATA, OPTIONS);
    try (TsFile joined = open(Streams.join(List.of(muxed, muxed)), OPTIONS)) {
      Timeline read = joined.read().orElseThrow();
      assertThat(read.samples().stream().map(Sample::time).toList())
          .isEqualTo(Timelines.frames(read.startTime(), 3600, 300));
    }
  }

  @Test
  void aBadCrcIsCountedAndSkipped() throws IOException {
    List<byte[]> packets = Streams.split(mux(plain, METADATA, OPTIONS), 188);
    packets.get(Streams.sections(packets, GREEN).get(40).index)[15]++;
    try (TsFile file = open(Streams.join(packets), OPTIONS)) {
      assertThat(file.read().orElseThrow().samples()).hasSize(149);
      assertThat(file.damagedSections()).isEqualTo(1);
    }
  }

  @Test
  void theInserterSendsNothingAfterItsEnd() throws IOException {
    Timeline aligned;
    try (TsFile file = open(plain, OPTIONS)) {
      aligned = file.align(Timelines.over(Timelines.frames(0, 1, 150), 25, 1));
    }
    long end = aligned.samples().get(50).time();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (TsInserter inserter = new TsInserter(out, aligned.format(), OPTIONS)) {
      aligned.samples().forEach(inserter::add);
      inserter.endSamplesAt(end);
      inserter.write(plain);
    }
    try (TsFile file = open(out.toByteArray(), OPTIONS)) {
      assertThat(file.read().orElseThrow().samples()).isEqualTo(aligned.samples().subList(0, 50));
    }
  }

  @Test
  void theInserterEqualsTheFileAndALateReaderTunesIn() throws IOException {
    Timeline aligned;
    try (TsFile file = open(plain, OPTIONS)) {
      aligned = file.align(Timelines.over(Timelines.frames(0, 1, 150), 25, 140));
    }
    Random random = new Random(1);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (TsInserter inserter = new TsInserter(out, aligned.format(), OPTIONS)) {
      aligned.samples().forEach(inserter::add);
      for (int at = 0, length; at < plain.length; at += length) {
        length = Math.min(plain.length - at, random.nextInt(500));
        inserter.write(plain, at, length);
      }
      assertThat(out.size()).isGreaterThan(plain.length * 3 / 4);
    }
    assertThat(Arrays.mismatch(out.toByteArray(), mux(plain, aligned, OPTIONS))).isEqualTo(-1);
    List<Object> heard = new ArrayList<>();
    try (TsReader reader =
        new TsReader(
            new TsReader.Listener() {
              @Override
              public void onFormat(MetadataFormat format) {
                heard.add(format);
              }

              @Override
              public void onSample(Sample sample) {
                heard.add(sample.sets());
              }
            })) {
      reader.write(out.toByteArray(), out.size() / 3 + 1, out.size() / 5);
    }
    assertThat(heard).startsWith(aligned.format(), aligned.samples().get(0).sets());
  }
}

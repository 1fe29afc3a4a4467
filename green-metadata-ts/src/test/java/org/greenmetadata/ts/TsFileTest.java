package org.greenmetadata.ts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.testing.Timelines;
import org.greenmetadata.ts.Streams.Section;
import org.greenmetadata.ts.internal.packets.ReedSolomon;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TsFileTest extends MuxingFixture {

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
  void aBadCrcIsCountedAndItsPictureUndimmed() throws IOException {
    List<byte[]> packets = Streams.split(mux(plain, METADATA, OPTIONS), 188);
    packets.get(Streams.sections(packets, GREEN).get(40).index)[15]++;
    try (TsFile file = open(Streams.join(packets), OPTIONS)) {
      assertThat(file.read().orElseThrow().samples())
          .hasSize(150)
          .element(40)
          .matches(sample -> sample.sets().contains(MetadataSet.undimmed(5)));
      assertThat(file.damagedSections()).isEqualTo(1);
    }
  }
}

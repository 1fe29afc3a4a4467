package org.greenmetadata.ts;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.Timeline;
import org.greenmetadata.Variants;
import org.greenmetadata.testing.Timelines;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Recordings that were joined, each with a program number of its own. */
class RenumberedProgramTest extends MuxingFixture {
  private static final long PART = 150 * 3600;

  private static byte[] samePids;
  private static byte[] otherPids;

  @BeforeAll
  static void makeParts() throws IOException {
    samePids = clip("-mpegts_service_id 7");
    otherPids = clip("-mpegts_service_id 7 -mpegts_start_pid 0x300 -mpegts_pmt_start_pid 0x1100");
  }

  private static byte[] join(byte[]... parts) {
    return Streams.join(List.of(parts));
  }

  private static Timeline over(int pictures) {
    return Timelines.over(Timelines.frames(0, 1, pictures), 25, 1);
  }

  private static Timeline read(byte[] stream, TsOptions options) throws IOException {
    try (TsFile file = open(stream, options)) {
      return file.read().orElseThrow();
    }
  }

  private static boolean dims(Timeline timeline, long ticksAfterStart) {
    return !timeline
        .sampleAt(timeline.startTime() + ticksAfterStart)
        .orElseThrow()
        .sets()
        .contains(MetadataSet.undimmed(5));
  }

  @Test
  void thePartsAreOneProgramThatEitherNumberPicks() throws IOException {
    byte[] stream = join(plain, otherPids, plain);
    try (TsFile file = open(stream, OPTIONS)) {
      assertThat(file.videoPrograms()).containsExactly(1);
    }
    assertThat(mux(stream, over(450), OPTIONS.withProgram(7)))
        .isEqualTo(mux(stream, over(450), OPTIONS));
  }

  @Test
  void aPlayerThatJoinsAtTheSecondPartFindsItsMetadata() throws IOException {
    byte[] muxed = mux(join(plain, samePids), over(300), OPTIONS);
    List<byte[]> packets = Streams.split(muxed, 188);
    byte[] tail = Streams.join(packets.subList(packets.size() * 3 / 4, packets.size()));
    assertThat(read(tail, OPTIONS).samples()).hasSizeGreaterThan(25);
  }

  @Test
  void strippingGivesBackTheOriginal() throws IOException {
    byte[] stream = join(plain, otherPids);
    assertThat(strip(mux(stream, over(300), OPTIONS))).isEqualTo(stream);
  }

  @Test
  void anAdvertUnderAnotherNumberIsNotDimmed() throws IOException {
    byte[] muxed = mux(plain, over(150), OPTIONS);
    for (byte[] advert : List.of(samePids, otherPids)) {
      Timeline timeline = read(join(muxed, advert, muxed), OPTIONS);
      assertThat(List.of(PART - 3600, PART, 2 * PART - 3600, 2 * PART))
          .map(time -> dims(timeline, time))
          .containsExactly(true, false, false, true);
    }
  }

  @Test
  void partsWithDifferentLimitsEachOpenByTheirNumber() throws IOException {
    Variants other = new Variants(List.of(60), List.of(20, 40));
    byte[] stream =
        join(
            mux(plain, over(150), OPTIONS),
            mux(otherPids, Timelines.over(Timelines.frames(0, 1, 150), 25, 1, other, 5), OPTIONS));
    Timeline first = read(stream, OPTIONS);
    assertThat(first.format().variants()).isEqualTo(Variants.DEFAULT);
    assertThat(dims(first, PART)).isFalse();
    Timeline second = read(stream, OPTIONS.withProgram(7));
    assertThat(second.format().variants()).isEqualTo(other);
    assertThat(second.samples()).hasSize(150);
  }

  @Test
  void sectionsAreReadThoughTheRenumberedPmtDoesNotListThem() throws IOException {
    byte[] muxed = mux(join(plain, samePids), over(300), OPTIONS);
    byte[] unlisting =
        Streams.split(samePids, 188).stream()
            .filter(packet -> Streams.pid(packet) == Streams.PMT)
            .findFirst()
            .orElseThrow();
    List<byte[]> packets = Streams.split(muxed, 188);
    for (byte[] packet : packets) {
      // After the header and the pointer come table_id, the length and program_number.
      if (Streams.pid(packet) == Streams.PMT && packet[9] == 7) {
        System.arraycopy(unlisting, 4, packet, 4, 184);
      }
    }
    assertThat(Streams.join(packets)).isNotEqualTo(muxed);
    assertThat(read(Streams.join(packets), OPTIONS)).isEqualTo(read(muxed, OPTIONS));
  }

  @Test
  void numbersThatAreListedTogetherAreTwoPrograms() throws IOException {
    byte[] both = clip("-map 0:v -map 0:v -program program_num=7:st=0 -program program_num=1:st=1");
    try (TsFile file = open(join(plain, samePids, both), OPTIONS)) {
      assertThat(file.videoPrograms()).containsExactly(1, 7);
    }
  }
}

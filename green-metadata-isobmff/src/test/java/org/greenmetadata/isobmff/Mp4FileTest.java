package org.greenmetadata.isobmff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.Timeline;
import org.greenmetadata.Variants;
import org.greenmetadata.internal.AtomicFile;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Programs;
import org.greenmetadata.testing.Timelines;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mp4parser.IsoFile;
import org.mp4parser.boxes.iso14496.part12.*;
import org.mp4parser.boxes.iso14496.part12.TrackFragmentHeaderBox;

class Mp4FileTest {
  @TempDir Path folder;

  private Path clip(String options) {
    return Ffmpeg.clip(folder.resolve("in.mp4"), 4, options);
  }

  private static Timeline metadata(int every) {
    return Timelines.over(Timelines.frames(0, 1, 100), 25, every);
  }

  private Path mux(Path in, Timeline timeline, String name) throws IOException {
    try (Mp4File file = Mp4File.open(in)) {
      file.mux(timeline, folder.resolve(name));
    }
    return folder.resolve(name);
  }

  private static Timeline read(Path file) throws IOException {
    try (Mp4File mp4 = Mp4File.open(file)) {
      return mp4.read().orElseThrow();
    }
  }

  private static byte[] strip(Path file) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (Mp4File mp4 = Mp4File.open(file)) {
      mp4.strip(Channels.newChannel(out));
    }
    return out.toByteArray();
  }

  private static int find(byte[] bytes, String type) {
    return new String(bytes, StandardCharsets.ISO_8859_1).indexOf(type) - 4;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "-movflags faststart",
        "-f mov",
        "-use_editlist 0",
        "-movflags negative_cts_offsets",
        "-output_ts_offset 7.04",
        "-use_editlist 0 -movie_timescale 7",
        "-movflags frag_keyframe",
        "-movflags frag_keyframe+empty_moov",
        "-movflags frag_keyframe+empty_moov+omit_tfhd_offset",
        "-movflags frag_keyframe+empty_moov+separate_moof+default_base_moof",
        "-movflags frag_keyframe+dash+delay_moov",
        "-movflags frag_keyframe+dash+global_sidx",
        "-f ismv -frag_duration 700000"
      })
  void samplesStartAtTheirFramesAndNothingElseChanges(String options) throws IOException {
    Path in = clip(options);
    Path out = mux(in, metadata(7), "out.mp4");
    // ffprobe delays fragments that have negative composition offsets, here by one frame.
    List<Long> frames =
        Ffmpeg.frameTimes(out).stream()
            .map(time -> time - (options.contains("ismv") ? 400_000 : 0))
            .toList();
    Timeline back = read(out);
    assertThat(back.samples()).isEqualTo(Timelines.over(frames, 1, 7).samples());
    assertThat(Ffmpeg.packets(out)).isEqualTo(Ffmpeg.packets(in));
    assertThat(find(Files.readAllBytes(out), "moov") < find(Files.readAllBytes(out), "mdat"))
        .isEqualTo(find(Files.readAllBytes(in), "moov") < find(Files.readAllBytes(in), "mdat"));
    assertThat(Arrays.mismatch(strip(out), Files.readAllBytes(in))).isEqualTo(-1);
    assertThat(mux(mux(in, metadata(3), "other.mp4"), metadata(7), "again.mp4"))
        .hasSameBinaryContentAs(out);
    if (options.contains("frag")) {
      checkIndexes(out);
    }
  }

  /** Every index entry must lead to a fragment, as isoparser reads them. */
  private static void checkIndexes(Path file) throws IOException {
    try (IsoFile iso = new IsoFile(file.toFile())) {
      TreeMap<Long, org.mp4parser.Box> boxes = new TreeMap<>();
      long position = 0;
      for (org.mp4parser.Box box : iso.getBoxes()) {
        boxes.put(position, box);
        position += box.getSize();
      }
      assertThat(position).isEqualTo(Files.size(file));
      boxes.forEach(
          (start, box) -> {
            if (box instanceof SegmentIndexBox sidx) {
              long at = start + sidx.getSize() + sidx.getFirstOffset();
              for (SegmentIndexBox.Entry entry : sidx.getEntries()) {
                assertThat(boxes.get(at).getType()).isEqualTo("moof");
                at += entry.getReferencedSize();
                Map.Entry<Long, org.mp4parser.Box> last = boxes.lowerEntry(at);
                assertThat(last.getKey() + last.getValue().getSize()).isEqualTo(at);
              }
            }
          });
      for (TrackFragmentRandomAccessBox tfra :
          iso.getBoxes(TrackFragmentRandomAccessBox.class, true)) {
        tfra.getEntries()
            .forEach(
                entry -> assertThat(boxes.get(entry.getMoofOffset()).getType()).isEqualTo("moof"));
      }
    }
  }

  @Test
  void ffprobeSeesTheTrackWithItsTimesAndUnits() throws IOException {
    Path out = mux(clip("-output_ts_offset 2"), metadata(50), "out.mp4");
    assertThat(
            Ffmpeg.probe(
                    "-select_streams d -show_entries packet=pts_time,size:stream=codec_tag_string -of csv=p=0 %",
                    out)
                .lines())
        .containsExactly("2.000000,13", "4.000000,14", "dfce");
  }

  @Test
  void encryptedSamplesStillDecrypt() throws IOException {
    String key = "00112233445566778899aabbccddeeff";
    for (String layout : List.of("-movflags faststart", "")) {
      Path in =
          clip(
              layout
                  + " -encryption_scheme cenc-aes-ctr -encryption_key "
                  + key
                  + " -encryption_kid "
                  + key);
      Path out = mux(in, metadata(9), "out.mp4");
      String decrypt = "-decryption_key " + key + " -i % -map 0:v -f framemd5 -";
      assertThat(Ffmpeg.run(decrypt, out)).isEqualTo(Ffmpeg.run(decrypt, in));
      // The offsets of the encryption data point into the moov box itself.
      ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(out));
      assertThat(bytes.getInt(find(bytes.array(), "saio") + 16))
          .isEqualTo(find(bytes.array(), "senc") + 16);
    }
  }

  @Test
  void eachVideoKeepsItsOwnMetadata() throws IOException {
    Path first = mux(clip("-map 0:v -map 0:v"), metadata(50), "first.mp4");
    try (Mp4File file = Mp4File.open(first)) {
      file.forTrack(2).mux(metadata(10), folder.resolve("both.mp4"));
      assertThatThrownBy(() -> file.forTrack(3)).hasMessageContaining("[1, 2]");
    }
    try (Mp4File file = Mp4File.open(folder.resolve("both.mp4"))) {
      assertThat(file.forTrack(1).read().orElseThrow().samples()).hasSize(2);
      assertThat(file.forTrack(2).read().orElseThrow().samples()).hasSize(10);
    }
  }

  @Test
  void metadataForAnotherVideoIsRefused() {
    Path in = clip("");
    assertThatThrownBy(() -> mux(in, Timelines.over(Timelines.frames(0, 1, 110), 25, 9), "out.mp4"))
        .hasMessageContainingAll("4.400 s", "4.000 s");
    assertThatThrownBy(() -> mux(in, Timelines.over(Timelines.frames(0, 1, 120), 30, 1), "out.mp4"))
        .hasMessageContaining("another frame rate");
    assertThat(folder.toFile().list()).containsExactly("in.mp4");
  }

  @ParameterizedTest
  @CsvSource({
    "0,1,25",
    "-7,1001,30000",
    "8589934592,3003,90000",
    "123456789012345,3000000000,1000000000"
  })
  void aFileWithOnlyTheTrackKeepsEverything(long start, long period, long timescale)
      throws IOException {
    Timeline timeline =
        Timelines.over(
            Timelines.frames(start, period, 40),
            timescale,
            3,
            new Variants(List.of(1, 2), List.of(3, 4, 5)),
            2);
    AtomicFile.write(folder.resolve("only.mp4"), out -> Mp4File.writeMetadataOnly(timeline, out));
    assertThat(read(folder.resolve("only.mp4"))).isEqualTo(timeline);
  }

  @Test
  void aConfigurationWithoutVersionAndAnyHandlerAreAccepted() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Mp4File.writeMetadataOnly(metadata(9), Channels.newChannel(out));
    byte[] bytes = out.toByteArray();
    int dfcC = find(bytes, "dfcC");
    System.arraycopy(bytes, dfcC + 12, bytes, dfcC + 8, 6);
    // Dropping the version and flags leaves four stray bytes after the box, which must be ignored.
    bytes[dfcC + 3] = 14;
    ByteBuffer.wrap(bytes)
        .put(find(bytes, "hdlr") + 16, "text".getBytes(StandardCharsets.US_ASCII));
    assertThat(read(Files.write(folder.resolve("foreign.mp4"), bytes))).isEqualTo(metadata(9));
  }

  @Test
  void theReaderTakesLittleFromAChannelThatReadsShort() throws IOException {
    Path out = mux(clip("-s 640x360 -q:v 1"), metadata(9), "out.mp4");
    TestChannel channel = new TestChannel(out);
    try (Mp4File file = Mp4File.open(channel)) {
      assertThat(file.read()).contains(read(out));
    }
    assertThat(channel.bytesRead).isLessThan(Math.min(10_000, Files.size(out) / 50));
  }

  @Test
  void offsetsThatPassFourGibibytesAreWidened() throws IOException {
    Programs.onlyInFullRun();
    Path small = clip("-an -movflags faststart");
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(small));
    int mdat = find(bytes.array(), "mdat");
    int stco = find(bytes.array(), "stco");
    assertThat(bytes.getInt(stco + 12)).isEqualTo(1);
    long gap = 0xFFFF_FFF0L - (mdat + 8);
    bytes.putInt(stco + 16, (int) (mdat + 8 + gap));
    Path big = folder.resolve("big.mp4");
    try (FileChannel file =
        FileChannel.open(
            big,
            StandardOpenOption.CREATE_NEW,
            StandardOpenOption.WRITE,
            StandardOpenOption.SPARSE)) {
      file.write(bytes.slice(0, mdat));
      file.write(
          ByteBuffer.allocate(8)
              .putInt((int) gap)
              .put("free".getBytes(StandardCharsets.US_ASCII))
              .flip());
      file.write(bytes.position(mdat), mdat + gap);
    }
    Path out = folder.resolve("out.mp4");
    try (Mp4File file = Mp4File.open(big);
        TestChannel sparse = new TestChannel(out)) {
      file.write(file.align(metadata(9)), sparse);
    }
    assertThat(Ffmpeg.packets(out)).isEqualTo(Ffmpeg.packets(small));
    assertThat(read(out).samples()).hasSize(12);
  }

  @Test
  void aCutOffFileIsRefusedWithItsCause() throws IOException {
    for (String layout : List.of("-movflags faststart", "")) {
      byte[] bytes = Files.readAllBytes(clip(layout));
      Path cut = Files.write(folder.resolve("cut.mp4"), Arrays.copyOf(bytes, bytes.length * 3 / 5));
      assertThatThrownBy(() -> mux(cut, metadata(9), "out.mp4"))
          .isInstanceOf(GreenMetadataException.class)
          .hasMessageContaining("cut off");
    }
  }

  @Test
  void muxMayReplaceItsOwnInput() throws IOException {
    Path in = clip("");
    Path elsewhere = mux(in, metadata(9), "out.mp4");
    assertThat(mux(in, metadata(9), "in.mp4")).hasSameBinaryContentAs(elsewhere);
  }

  @ParameterizedTest
  @CsvSource({"default_base_moof,0x20000", "faststart,0x1", "omit_tfhd_offset,0x0"})
  void metadataFragmentsUseTheVideosKindOfBaseOffset(String flag, int expected) throws IOException {
    Path out = mux(clip("-movflags frag_keyframe+empty_moov+" + flag), metadata(50), "out.mp4");
    try (IsoFile iso = new IsoFile(out.toFile())) {
      assertThat(
              iso.getBoxes(TrackFragmentHeaderBox.class, true).stream()
                  .filter(tfhd -> tfhd.getTrackId() == 3))
          .isNotEmpty()
          .allMatch(tfhd -> (tfhd.getFlags() & 0x20001) == expected);
    }
    assertThat(
            Ffmpeg.probe(
                    "-select_streams d -show_data_hash crc32 -show_entries packet=data_hash -of csv=p=0 %",
                    out)
                .lines()
                .distinct())
        .hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFragmentWithoutMetadataIsUndimmed(boolean last) throws IOException {
    byte[] bytes =
        Files.readAllBytes(
            mux(
                clip("-an -bf 0 -movflags frag_keyframe+empty_moov+default_base_moof"),
                metadata(100),
                "out.mp4"));
    int[] trafs =
        Pattern.compile("traf")
            .matcher(new String(bytes, StandardCharsets.ISO_8859_1))
            .results()
            .mapToInt(match -> match.start())
            .toArray();
    ByteBuffer.wrap(bytes).put(trafs[last ? 7 : 3], "free".getBytes(StandardCharsets.US_ASCII));
    Timeline timeline = read(Files.write(folder.resolve("gap.mp4"), bytes));
    assertThat(
            IntStream.range(0, 4)
                .filter(
                    second ->
                        timeline
                            .sampleAtMicros(second * 1_000_000L)
                            .orElseThrow()
                            .sets()
                            .contains(MetadataSet.undimmed(5))))
        .containsExactly(last ? 3 : 1);
  }
}

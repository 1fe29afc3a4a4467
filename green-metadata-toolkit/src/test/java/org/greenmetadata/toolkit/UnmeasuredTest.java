package org.greenmetadata.toolkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.Timeline;
import org.greenmetadata.ffmpeg.Analysis;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.Violation;
import org.greenmetadata.testing.Ffmpeg;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each kind of picture that was missed or misjudged. The clips are dark for 5 s and then white. */
class UnmeasuredTest {
  private static final String DARK = "-f lavfi -i color=0x202020:s=64x48:d=5 ";
  private static final String WHITE = "-f lavfi -i color=white:s=64x48:d=2 ";
  private static final String FILM = DARK + WHITE + "-filter_complex concat ";
  private static final String PQ =
      "-vf setparams=color_trc=smpte2084:color_primaries=bt2020:colorspace=bt2020nc ";

  @TempDir Path folder;
  private final List<String> notices = new ArrayList<>();
  private final GreenMetadata toolkit =
      GreenMetadata.DEFAULT.withOverwrite(true).withNotices(notice -> notices.add(notice.text()));

  private byte[] made(String name, String options) throws IOException {
    Ffmpeg.run(options + " %", folder.resolve(name));
    return Files.readAllBytes(folder.resolve(name));
  }

  private Path joined(String name, byte[]... parts) throws IOException {
    try (OutputStream out = Files.newOutputStream(folder.resolve(name))) {
      for (byte[] part : parts) {
        out.write(part);
      }
    }
    return folder.resolve(name);
  }

  private static int find(byte[] bytes, String type) {
    return new String(bytes, StandardCharsets.ISO_8859_1).lastIndexOf(type) - 4;
  }

  /** Muxes, and checks that the result verifies and that the file takes its own metadata. */
  private Timeline muxed(Path in) throws IOException {
    Path out = folder.resolve("out-" + in.getFileName());
    Timeline analysed;
    try (GreenFile file = toolkit.open(in)) {
      analysed = file.mux(out).timeline();
      assertThat(file.useMetadata(analysed).metadata().samples()).isEqualTo(analysed.samples());
    }
    try (GreenFile file = GreenMetadata.DEFAULT.open(out)) {
      assertThat(file.verify().violations()).isEmpty();
      assertThat(file.metadata().samples()).isEqualTo(analysed.samples());
      return file.metadata();
    }
  }

  private static MetadataSet at(Timeline timeline, double seconds) {
    return timeline
        .sampleAt(timeline.startTime() + Math.round(seconds * timeline.format().timescale()))
        .orElseThrow()
        .sets()
        .get(0);
  }

  private static void assertDarkThenWhite(Timeline timeline) {
    assertThat(at(timeline, 0).clipLevel(1)).isLessThan(100);
    assertThat(DoubleStream.of(5, 6, 6.96).mapToInt(seconds -> at(timeline, seconds).clipLevel(1)))
        .allMatch(level -> level >= 250);
  }

  @Test
  void aStreamIsReadOnAfterGarbage() throws IOException {
    assertDarkThenWhite(
        muxed(
            joined(
                "a.ts",
                made("1.ts", DARK + "-c:v libopenh264"),
                new byte[300_001],
                made("2.ts", WHITE + "-c:v libopenh264 -output_ts_offset 5"))));
    assertThat(notices).anyMatch(text -> text.contains("300001 bytes"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-c:v libopenh264 -mpegts_start_pid 0x1E1 -output_ts_offset 5",
        "-c:v libopenh264 -mpegts_start_pid 0x101 -mpegts_pmt_start_pid 0x100",
        "-c:v mpeg2video -bf 2",
        "-c:v mpeg4 -mpegts_start_pid 0x200",
        "-c:v mpeg2video -mpegts_service_id 7",
        "-c:v libopenh264 -mpegts_service_id 7 -mpegts_start_pid 0x300 -mpegts_pmt_start_pid 0x1100"
      })
  void theVideoIsFollowedToAnotherPidCodecOrProgram(String second) throws IOException {
    Path in = joined("a.ts", made("1.ts", DARK + "-c:v libopenh264"), made("2.ts", WHITE + second));
    assertDarkThenWhite(muxed(in));
    assertThat(Analysis.of(in, GeneratorSettings.DEFAULT).frames()).isEqualTo(175);
  }

  @ParameterizedTest
  @ValueSource(strings = {"-c:v libopenh264 -r 30", "-c:v mpeg2video -bf 2 -r 30"})
  void picturesWithoutAPtsKeepTheirSamples(String codec) throws IOException {
    byte[] stream =
        made("1.ts", "-f lavfi -i color=s=64x48:d=4:r=30,geq=lum=140+20*T:cb=128:cr=128 " + codec);
    Timeline fullyTimed = muxed(folder.resolve("1.ts"));
    for (int at = 0, picture = 0; at < stream.length; at += 188) {
      int pes = at + 4 + ((stream[at + 3] & 0x20) == 0 ? 0 : 1 + (stream[at + 4] & 0xFF));
      if (stream[at + 1] == 0x41 && stream[at + 2] == 0 && picture++ % 18 != 0) {
        stream[pes + 7] = 0;
        Arrays.fill(stream, pes + 9, pes + 9 + stream[pes + 8], (byte) 0xFF);
      }
    }
    assertThat(muxed(joined("a.ts", stream)).samples()).isEqualTo(fullyTimed.samples());
  }

  @Test
  void picturesWhoseStoredTimesAreOutOfOrderAreNotDimmed() throws IOException {
    made("a.mp4", DARK + "-c:v mpeg4 -bf 2 -g 15 -bsf:v setts=pts=DTS");
    Timeline timeline = muxed(folder.resolve("a.mp4"));
    assertThat(DoubleStream.of(1, 2, 3, 4).mapToInt(seconds -> at(timeline, seconds).clipLevel(1)))
        .allMatch(level -> level >= 250);
    assertThat(notices).anyMatch(text -> text.contains("timestamps are out of order"));
  }

  @Test
  void fragmentsWhoseTimesStartAgainAreNotDimmed() throws IOException {
    String fragmented =
        "-c:v libopenh264 -g 25 -movflags frag_keyframe+empty_moov+default_base_moof+skip_trailer";
    Timeline timeline =
        muxed(joined("a.mp4", made("1.mp4", DARK + fragmented), made("2.mp4", WHITE + fragmented)));
    assertThat(timeline.samples())
        .allMatch(sample -> sample.sets().contains(MetadataSet.undimmed(5)));
    assertThat(notices).anyMatch(text -> text.contains("times start again"));
  }

  @Test
  void otherContainersWhoseTimesStartAgainAreRefused() throws IOException {
    byte[] white = made("2.mkv", WHITE + "-c:v mpeg4 -live 1");
    int cluster = new String(white, StandardCharsets.ISO_8859_1).indexOf("\u001fC\u00b6u");
    Path in =
        joined(
            "a.mkv",
            made("1.mkv", DARK + "-c:v mpeg4 -live 1"),
            Arrays.copyOfRange(white, cluster, white.length));
    assertThatThrownBy(() -> Analysis.of(in, GeneratorSettings.DEFAULT))
        .hasMessageContaining("timestamps start again");
  }

  @Test
  void nothingIsDimmedAfterAnEditListsFirstJoin() throws IOException {
    byte[] file =
        made("1.mp4", DARK + DARK + "-filter_complex concat -c:v mpeg4 -output_ts_offset 1");
    // The pause and the one part become two parts: 5 s from the start, and 3 s from 7.02 s.
    ByteBuffer.wrap(file)
        .position(find(file, "elst") + 16)
        .putInt(5000)
        .putInt(0)
        .putInt(0x10000)
        .putInt(3000)
        .putInt(89_856);
    Timeline timeline = muxed(joined("a.mp4", file));
    assertThat(at(timeline, 0).clipLevel(1)).isLessThan(100);
    assertThat(List.of(at(timeline, 4.96), at(timeline, 7.5)))
        .containsOnly(MetadataSet.undimmed(5));
    assertThat(notices).anyMatch(text -> text.contains("joins several parts"));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void damageIsUndimmedUpToTheNextKeyFrameOnAnyNumberOfThreads(int threads) throws IOException {
    byte[] file =
        made(
            "1.mp4",
            "-f lavfi -i testsrc2=s=64x48:d=12,hue=s=0:b=-8 -c:v mpeg4 -q:v 1 -g 50 -sc_threshold 1000000000");
    String[] packet =
        Ffmpeg.probe("-show_entries packet=size,pos -of csv=p=0 %", folder.resolve("1.mp4"))
            .lines()
            .toList()
            .get(110)
            .split(",", -1);
    Arrays.fill(
        file,
        Integer.parseInt(packet[1]),
        Integer.parseInt(packet[1]) + Integer.parseInt(packet[0]),
        (byte) 0);
    try (GreenFile video = toolkit.withThreads(threads).open(joined("a.mp4", file))) {
      Analysis analysis = video.analyze();
      assertThat(analysis.unmeasuredFrames()).isEqualTo(40);
      assertThat(IntStream.range(109, 150).mapToObj(frame -> at(analysis.timeline(), frame / 25.0)))
          .containsOnly(MetadataSet.undimmed(5));
      assertThat(at(analysis.timeline(), 11).clipLevel(1)).isLessThan(150);
    }
  }

  @Test
  void onlyTheHdrPartOfAStreamIsUndimmed() throws IOException {
    byte[] sdr =
        made(
            "1.ts",
            DARK
                + "-vf setparams=color_trc=bt709:color_primaries=bt709:colorspace=smpte170m -c:v mpeg2video");
    Timeline timeline =
        muxed(joined("a.ts", sdr, made("2.ts", DARK + PQ + "-c:v mpeg2video"), sdr));
    assertThat(DoubleStream.of(0, 14.9).mapToInt(seconds -> at(timeline, seconds).clipLevel(1)))
        .allMatch(level -> level < 100);
    assertThat(List.of(at(timeline, 5), at(timeline, 9.96))).containsOnly(MetadataSet.undimmed(5));
    assertThat(notices).anyMatch(text -> text.contains("HDR"));
  }

  /** Adds a box to the video's sample entry, in a file whose moov comes last. */
  private Path withEntryBox(byte[] file, String type, byte[] payload) throws IOException {
    ByteBuffer boxes = ByteBuffer.wrap(file);
    int entry = find(file, "mp4v");
    int end = entry + boxes.getInt(entry);
    for (String parent : List.of("moov", "trak", "mdia", "minf", "stbl", "stsd", "mp4v")) {
      boxes.putInt(find(file, parent), boxes.getInt(find(file, parent)) + 8 + payload.length);
    }
    return joined(
        "a.mp4",
        Arrays.copyOf(file, end),
        ByteBuffer.allocate(8)
            .putInt(8 + payload.length)
            .put(type.getBytes(StandardCharsets.US_ASCII))
            .array(),
        payload,
        Arrays.copyOfRange(file, end, file.length));
  }

  @ParameterizedTest
  @CsvSource({"5,0,255", "8,4,255", "8,2,67"})
  void dolbyVisionIsDimmedOnlyWithAnSdrBaseLayer(int profile, int baseLayer, int clipLevel)
      throws IOException {
    byte[] configuration =
        Arrays.copyOf(
            new byte[] {1, 0, (byte) (profile << 1), 0b1101, (byte) (baseLayer << 4)}, 24);
    assertThat(
            at(muxed(withEntryBox(made("1.mp4", DARK + "-c:v mpeg4"), "dvcC", configuration)), 0)
                .clipLevel(5))
        .isEqualTo(clipLevel);
  }

  @Test
  void aCropInTheContainerHidesItsBars() throws IOException {
    String ramp = "-f lavfi -i color=s=64x48:d=1,geq=lum=16+3*X:cb=128:cr=128";
    made("shown.mp4", ramp + " -c:v mpeg4 -q:v 1");
    byte[] cleanAperture =
        ByteBuffer.allocate(32)
            .putInt(64)
            .putInt(1)
            .putInt(48)
            .putInt(1)
            .putInt(0)
            .putInt(1)
            .putInt(0)
            .putInt(1)
            .array();
    Path cropped =
        withEntryBox(
            made("1.mp4", ramp + ",pad=64:176:0:64 -c:v mpeg4 -q:v 1"), "clap", cleanAperture);
    Ffmpeg.run("-i % -c copy %", cropped, folder.resolve("a.mkv"));
    MetadataSet shown = at(muxed(folder.resolve("shown.mp4")), 0);
    assertThat(at(muxed(cropped), 0))
        .isEqualTo(shown)
        .isNotEqualTo(at(muxed(folder.resolve("1.mp4")), 0));
    assertThat(at(Analysis.of(folder.resolve("a.mkv"), GeneratorSettings.DEFAULT).timeline(), 0))
        .isEqualTo(shown);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a.mp4|d=0.04|-c:v:0 mjpeg",
        "a.mkv|d=0.04|-c:v:0 mjpeg",
        "a.mp4|d=7:r=0.5|-c:v:0 mjpeg",
        "a.mp4|d=7|-disposition:0 0 -disposition:1 default",
        "a.mkv|d=7|-disposition:0 0 -disposition:1 default"
      })
  void theEnabledMovingVideoIsTaken(String name, String first, String options) throws IOException {
    made(
        name,
        DARK
            + WHITE
            + "-f lavfi -i color=s=64x48:"
            + first
            + " -filter_complex [0][1]concat[film] -map 2 -map [film] -c:v mpeg4 "
            + options);
    try (GreenFile file = toolkit.open(folder.resolve(name))) {
      assertDarkThenWhite(file.analyze().timeline());
    }
    assertThat(notices).containsExactly("using video track 2 of [1, 2]");
  }

  @ParameterizedTest
  @CsvSource({
    "default_base_moof,mdat,60",
    "default_base_moof,mdat,0",
    "default_base_moof,moof,20",
    "default_base_moof,moof,44",
    "default_base_moof,moof,90",
    "default_base_moof,moof,120",
    "isml,mdat,60",
    "omit_tfhd_offset,mdat,60"
  })
  void anInterruptedRecordingIsTakenAsFarAsItIsWhole(String flag, String box, int bytes)
      throws IOException {
    byte[] whole =
        made(
            "1.mp4",
            DARK
                + WHITE
                + WHITE
                + "-filter_complex concat=3 -c:v mpeg4 -g 25 -movflags frag_keyframe+empty_moov+skip_trailer+"
                + flag);
    Path in = joined("a.mp4", Arrays.copyOf(whole, find(whole, box) + bytes));
    assertDarkThenWhite(muxed(in));
    assertThat(notices).anyMatch(text -> text.contains("cut off"));
    try (GreenFile file = toolkit.open(folder.resolve("out-a.mp4"))) {
      file.strip(folder.resolve("back.mp4"));
    }
    assertThat(folder.resolve("back.mp4")).hasSameBinaryContentAs(in);
  }

  @Test
  void anMdatMayClaimMoreThanTheFileHas() throws IOException {
    byte[] file = made("1.mp4", FILM + "-c:v mpeg4 -movflags faststart");
    ByteBuffer.wrap(file).putInt(find(file, "mdat"), 1 << 30);
    assertDarkThenWhite(muxed(joined("a.mp4", file)));
    assertThat(notices).anyMatch(text -> text.contains("cut off"));
    assertThat(Ffmpeg.packets(folder.resolve("out-a.mp4")))
        .isEqualTo(Ffmpeg.packets(folder.resolve("1.mp4")));
  }

  @Test
  void verifyFindsDimmingBesideAListedPictureThatDoesNotDecode() throws IOException {
    byte[] file = made("1.mp4", DARK + "-c:v mjpeg -movflags faststart");
    Timeline dimmed = muxed(folder.resolve("1.mp4"));
    Arrays.fill(file, file.length - 5000, file.length, (byte) 0);
    try (GreenFile video = toolkit.open(joined("a.mp4", file))) {
      assertThat(video.useMetadata(dimmed).verify().violations())
          .extracting(Violation::rule)
          .containsExactly(Violation.Rule.UNMEASURED);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0x00, 0x12, 0xFF})
  void aDamagedDtsLeavesLaterPicturesAtTheirPts(int value) throws IOException {
    byte[] stream = made("1.ts", FILM + "-c:v mpeg2video -bf 2");
    Timeline whole = muxed(folder.resolve("1.ts"));
    int pes =
        new String(stream, StandardCharsets.ISO_8859_1)
            .indexOf("\0\0\u0001\u00e0\0\0\u0080\u00c0", stream.length / 4);
    Arrays.fill(stream, pes + 15, pes + 19, (byte) value);
    Timeline timeline = muxed(joined("a.ts", stream));
    assertThat(timeline.endTime()).isEqualTo(whole.endTime());
    assertThat(at(timeline, 5)).isEqualTo(at(whole, 5));
  }

  @Test
  void oneOfTwoVideosInAProgramIsNamed() throws IOException {
    made("a.ts", DARK + WHITE + "-map 0 -map 1 -c:v mpeg2video");
    muxed(folder.resolve("a.ts"));
    assertThat(notices).contains("using the video on PID 256 of [256, 257]");
  }
}

package org.greenmetadata.toolkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.greenmetadata.toolkit.TwoRenditions.SEGMENTS;
import static org.greenmetadata.toolkit.TwoRenditions.SEGMENT_MICROS;
import static org.greenmetadata.toolkit.TwoRenditions.TOOLKIT;
import static org.greenmetadata.toolkit.TwoRenditions.edit;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.greenmetadata.Timeline;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.toolkit.TwoRenditions.Form;
import org.greenmetadata.toolkit.result.Verification;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Metadata stays on its pictures, whatever a playlist's durations and first segments say. */
class HlsTimingTest {
  @TempDir static Path shared;
  private static TwoRenditions renditions;
  @TempDir Path folder;

  @BeforeAll
  static void packageOnce() throws IOException {
    renditions = new TwoRenditions(shared);
  }

  private Path in(String name) {
    return folder.resolve("in").resolve(name);
  }

  private Path out() {
    return folder.resolve("out");
  }

  private static List<Double> levels(List<Audience.Seen> pictures) {
    return pictures.stream().map(Audience.Seen::clipLevel).toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.600001", "0.601", "0.61", "0.599"})
  void theSourceIsMeasuredOnBothSidesOfAJoin(String duration) throws IOException {
    Path source = folder.resolve("flash.mp4");
    Ffmpeg.run(
        "-f lavfi -i color=s=64x48:d=1.2,geq=lum='if(eq(N,15),235,50)':cb=128:cr=128 -c:v libopenh264 -g 15 %",
        source);
    Files.writeString(folder.resolve("secret.ts"), "cipher text");
    Path playlist =
        Files.writeString(
            folder.resolve("v.m3u8"),
            "#EXTM3U\n#EXT-X-KEY:METHOD=AES-128,URI=\"key\"\n#EXTINF:"
                + duration
                + ",\nsecret.ts\n#EXT-X-DISCONTINUITY\n#EXTINF:0.6,\nsecret.ts\n");
    TOOLKIT.withPresentationSource(source).addToHls(playlist, out());
    assertThat(
            TwoRenditions.trackIn(out())
                .sampleAtMicros(600_000)
                .orElseThrow()
                .sets()
                .get(0)
                .clipLevel(0))
        .isGreaterThan(250);
  }

  @ParameterizedTest
  @CsvSource({"3,1", "3.000,0"})
  void encryptedSegmentsInWholeSecondsGetAWarning(String duration, int warnings)
      throws IOException {
    Files.writeString(folder.resolve("secret.ts"), "cipher text");
    Path playlist =
        Files.writeString(
            folder.resolve("v.m3u8"),
            "#EXTM3U\n#EXT-X-KEY:METHOD=AES-128,URI=\"key\"\n"
                + ("#EXT-X-DISCONTINUITY\n#EXTINF:" + duration + ",\nsecret.ts\n").repeat(2));
    List<String> notices = new ArrayList<>();
    TOOLKIT
        .withNotices(notice -> notices.add(notice.text()))
        .withPresentationSource(renditions.film(0))
        .addToHls(playlist, out());

    assertThat(notices).filteredOn(text -> text.contains("whole seconds")).hasSize(warnings);
  }

  @ParameterizedTest
  @CsvSource({"HLS_TS,1", "HLS_TS,0.5", "HLS_MP4,1"})
  void givenMetadataStaysOnItsPicturesUnderRoundedDurations(Form form, double duration)
      throws IOException {
    renditions.copy(form, in(""));
    edit(in("r0.m3u8"), "^r0-2\\..*", "$0\n#EXT-X-DISCONTINUITY");
    edit(in("r0.m3u8"), "INF:0\\.6\\d*", "INF:" + duration);
    Timeline film;
    try (GreenFile file = TOOLKIT.open(renditions.film(0))) {
      film = file.analyze(folder.resolve("film.json")).timeline();
    }
    TOOLKIT.withPresentationMetadata(folder.resolve("film.json")).addToHls(in("r0.m3u8"), out());
    for (int segment = 0; segment < SEGMENTS; segment++) {
      long inPlayer =
          segment * SEGMENT_MICROS
              + (segment < 3 ? 0 : Math.round(3e6 * duration) - 3 * SEGMENT_MICROS);
      assertThat(
              levels(
                  form == Form.HLS_TS
                      ? renditions.watchTs(0, segment, out())
                      : renditions.watch(0, segment, TwoRenditions.trackIn(out()), inPlayer)))
          .isEqualTo(levels(renditions.watch(0, segment, film, segment * SEGMENT_MICROS)));
    }
    assertThat(TwoRenditions.verify(out().resolve("r0.m3u8")).violations()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLateRenditionGetsTheOthersLevels(boolean afterDiscontinuity) throws IOException {
    Path master = renditions.copy(Form.HLS_TS, in(""));
    edit(in("r0.m3u8"), "^#EXTINF.*\nr0-[012]\\..*\n", "");
    edit(
        in("r0.m3u8"),
        "SEQUENCE:0",
        "SEQUENCE:3" + (afterDiscontinuity ? "\n#EXT-X-DISCONTINUITY-SEQUENCE:1" : ""));
    edit(in("r1.m3u8"), "^r1-0\\..*", afterDiscontinuity ? "$0\n#EXT-X-DISCONTINUITY" : "$0");
    TOOLKIT.addToHls(master, out());
    for (int segment = 3; segment < SEGMENTS; segment++) {
      assertThat(levels(renditions.watchTs(0, segment, out())))
          .isEqualTo(levels(renditions.watchTs(1, segment, out())));
    }
  }

  @Test
  void aLateRenditionThatIsReadAloneGetsItsPartOfTheTrack() throws IOException {
    Path master = renditions.copy(Form.HLS_MP4, in(""));
    edit(in("r1.m3u8"), "^#EXTINF.*\nr1-[019]\\..*\n", "");
    List<String> notices = new ArrayList<>();
    TOOLKIT.withNotices(notice -> notices.add(notice.text())).addToHls(master, out());
    assertThat(notices).anyMatch(text -> text.startsWith("r1.m3u8 starts later than the track"));
    try (GreenFile alone = TOOLKIT.open(out().resolve("r1.m3u8"))) {
      assertThat(levels(renditions.watch(1, 3, alone.metadata(), SEGMENT_MICROS)))
          .isEqualTo(
              levels(renditions.watch(1, 3, TwoRenditions.trackIn(out()), 3 * SEGMENT_MICROS)));
      assertThat(alone.verify().violations()).isEmpty();
    }
  }

  @Test
  void renditionsWithTheSameSegmentsStartTogetherOnAnyClocks() throws IOException {
    Path master = renditions.copy(Form.HLS_TS, in(""));
    Ffmpeg.run(
        "-i % -c copy -output_ts_offset 2 -hls_time 0.6 -hls_playlist_type vod %",
        renditions.film(1), in("r1.m3u8"));
    assertThat(TOOLKIT.addToHls(master, out()).summary().seconds()).isEqualTo(6);
  }

  @ParameterizedTest
  @CsvSource({
    "HLS_TS,sound.ts,-f mpegts",
    "HLS_TS,sound.aac,-write_id3v2 1 -f adts",
    "HLS_MP4,sound.mp4,-movflags frag_keyframe+empty_moov"
  })
  void aStretchOfSoundAloneIsCopiedAndNotDimmedBeside(Form form, String sound, String options)
      throws IOException {
    renditions.copy(form, in(""));
    Ffmpeg.run("-f lavfi -i sine=d=1 -c:a aac " + options + " %", in(sound));
    String entry = "#EXTINF:1,\n" + sound + "\n#EXT-X-DISCONTINUITY";
    if (form == Form.HLS_MP4) {
      int moof =
          new String(Files.readAllBytes(in(sound)), StandardCharsets.ISO_8859_1).indexOf("moof")
              - 4;
      entry =
          "#EXT-X-MAP:URI=\"sound.mp4\",BYTERANGE=\""
              + moof
              + "@0\"\n#EXT-X-BYTERANGE:"
              + (Files.size(in(sound)) - moof)
              + "@"
              + moof
              + "\n"
              + entry
              + "\n#EXT-X-MAP:URI=\"r0.mp4\"";
    }
    edit(in("r0.m3u8"), "^r0-2\\..*", "$0\n#EXT-X-DISCONTINUITY\n" + entry);
    TOOLKIT.addToHls(in("r0.m3u8"), out());
    assertThat(out().resolve(sound)).hasSameBinaryContentAs(in(sound));
    Verification result = TwoRenditions.verify(out().resolve("r0.m3u8"));
    assertThat(result)
        .extracting(Verification::frames, Verification::violations)
        .containsExactly(150L, List.of());
    assertThat(result.timeline().sampleAtMicros(2_300_000).orElseThrow().sets().get(0).clipLevel(5))
        .isEqualTo(255);
    assertThat(renditions.watch(0, 4, result.timeline(), 3_400_000))
        .allMatch(picture -> picture.psnr() >= 40);
  }
}

package org.greenmetadata.toolkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.greenmetadata.toolkit.TwoRenditions.SEGMENTS;
import static org.greenmetadata.toolkit.TwoRenditions.SEGMENT_MICROS;
import static org.greenmetadata.toolkit.TwoRenditions.TOOLKIT;
import static org.greenmetadata.toolkit.TwoRenditions.edit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.greenmetadata.Timeline;
import org.greenmetadata.testing.Project;
import org.greenmetadata.toolkit.TwoRenditions.Form;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Clear TS renditions get a metadata track beside their sections, if players can line it up. */
class HlsTrackTest {
  private static final String TRACK_TAG = "org.greenmetadata.track";

  @TempDir static Path shared;
  private static TwoRenditions renditions;
  @TempDir Path folder;
  private Path in;
  private Path out;
  private final List<String> notices = new ArrayList<>();

  @BeforeAll
  static void packageOnce() throws IOException {
    renditions = new TwoRenditions(shared);
  }

  @BeforeEach
  void copySegments() throws IOException {
    in = folder.resolve("in");
    out = folder.resolve("out");
    renditions.copy(Form.HLS_TS, in);
  }

  private void add(Path playlist, Path target) throws IOException {
    TOOLKIT.withNotices(notice -> notices.add(notice.text())).addToHls(playlist, target);
  }

  private static List<Double> levels(List<Audience.Seen> pictures) {
    return pictures.stream().map(Audience.Seen::clipLevel).toList();
  }

  @Test
  void theTrackGivesEveryPictureTheLevelOfItsSections() throws IOException {
    add(in.resolve("master.m3u8"), out);

    assertThat(notices).isEmpty();
    assertThat(out.resolve("master.m3u8")).content().containsOnlyOnce(TRACK_TAG);
    Timeline track = TwoRenditions.trackIn(out);
    for (int segment = 0; segment < SEGMENTS; segment++) {
      List<Audience.Seen> pictures = renditions.watch(1, segment, track, segment * SEGMENT_MICROS);
      assertThat(pictures).allMatch(picture -> picture.psnr() >= 40);
      assertThat(levels(pictures)).isEqualTo(levels(renditions.watchTs(1, segment, out)));
    }
  }

  @ParameterizedTest
  @CsvSource({"0.58,580000", "0.62,620000"})
  void afterADiscontinuityTheTrackFollowsTheListedDurations(String duration, long listedMicros)
      throws IOException {
    edit(in.resolve("r0.m3u8"), "INF:0\\.6\\d*", "INF:" + duration);
    edit(in.resolve("r0.m3u8"), "^r0-[0-8]\\..*", "$0\n#EXT-X-DISCONTINUITY");
    add(in.resolve("r0.m3u8"), out);

    Timeline track = TwoRenditions.trackIn(out);
    for (int segment = 0; segment < SEGMENTS; segment++) {
      assertThat(levels(renditions.watch(0, segment, track, segment * listedMicros)))
          .isEqualTo(levels(renditions.watchTs(0, segment, out)));
    }
    assertThat(TwoRenditions.verify(out.resolve("r0.master.m3u8")).violations()).isEmpty();
    try (GreenFile withTrack = TOOLKIT.open(out.resolve("r0.master.m3u8"));
        GreenFile withSections = TOOLKIT.open(out.resolve("r0.m3u8"))) {
      assertThat(withTrack.simulate(Viewing.DEFAULT))
          .isEqualTo(withSections.simulate(Viewing.DEFAULT));
    }
  }

  @Test
  void theTrackDimsNoUseOfARepeatedSegment() throws IOException {
    String bumper = "\n#EXT-X-DISCONTINUITY\n#EXTINF:0.6,\nr1-2.ts\n#EXT-X-DISCONTINUITY";
    edit(in.resolve("r0.m3u8"), "^r0-[26]\\..*", "$0" + bumper);
    add(in.resolve("r0.m3u8"), out);

    Timeline track = TwoRenditions.trackIn(out);
    assertThat(levels(renditions.watch(0, 2, track, 2 * SEGMENT_MICROS))).anyMatch(x -> x < 200);
    for (int place : new int[] {3, 8}) {
      assertThat(levels(renditions.watch(1, 2, track, place * SEGMENT_MICROS))).containsOnly(255.0);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "r0.m3u8|r0.master.m3u8|INF:0\\.6\\d*|INF:1|its segments do not last as long",
        "master.m3u8|master.m3u8|^#EXTINF.*\\nr0-[01]\\..*\\n|''|r0.m3u8 starts later"
      })
  void aTrackThatPlayersCannotLineUpIsLeftOut(
      String playlist, String master, String pattern, String replacement, String reason)
      throws IOException {
    edit(in.resolve("r0.m3u8"), pattern, replacement);
    add(in.resolve(playlist), out);

    assertThat(notices).singleElement().asString().contains(reason, "no track is written");
    assertThat(out.resolve(master)).content().doesNotContain(TRACK_TAG);
    assertThat(out).isDirectoryNotContaining("glob:**/green-*");
    assertThat(TwoRenditions.verify(out.resolve(master)).violations()).isEmpty();
  }

  @Test
  void anOutputWithOrWithoutATrackCanBeTheNextInput() throws IOException {
    add(Project.STORED.resolveSibling("1.1.0/hls/ts.m3u8"), out);
    Path again = folder.resolve("again");
    add(out.resolve("ts.master.m3u8"), again);
    Path alone = folder.resolve("alone");
    add(out.resolve("ts.m3u8"), alone);

    for (Path later : List.of(again, alone)) {
      assertThat(Files.readString(later.resolve("ts.master.m3u8"))).containsOnlyOnce(TRACK_TAG);
      assertThat(TwoRenditions.trackIn(later)).isEqualTo(TwoRenditions.trackIn(out));
      assertThat(TwoRenditions.verify(later.resolve("ts.master.m3u8")).violations()).isEmpty();
    }
  }
}

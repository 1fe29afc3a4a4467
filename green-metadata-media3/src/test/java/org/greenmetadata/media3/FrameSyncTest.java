package org.greenmetadata.media3;

import static org.assertj.core.api.Assertions.assertThat;

import android.net.Uri;
import androidx.media3.common.MediaItem;
import androidx.media3.common.Player;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.robolectric.RobolectricTestRunner;

/**
 * Checks for each kind of media that every frame gets the metadata that {@code simulate} uses for
 * it, and is dimmed no further than that allows.
 */
@RunWith(RobolectricTestRunner.class)
public class FrameSyncTest extends PlayerTestBase {

  private void assertInSyncAcrossSeeks(MediaItem item, String traced) {
    List<double[]> trace = TestMedia.trace(traced);
    start(item);
    List<ShownFrame> first = playFrames(130);
    assertDimsByMetadata(first, trace.subList(0, 130));
    for (int frame : new int[] {25, 100, 50}) {
      seek(first.get(frame).micros() / 1000 - 5);
      List<ShownFrame> after = playFrames(10);
      int landed = first.stream().map(ShownFrame::micros).toList().indexOf(after.get(0).micros());
      assertEachFrameHasItsMetadata(after, trace.subList(landed, landed + 10));
    }
  }

  @Test
  public void mp4() {
    assertInSyncAcrossSeeks(item("a.mp4"), "a.mp4");
  }

  @Test
  public void mp4WithALateStartAndBFrames() {
    assertInSyncAcrossSeeks(item("late.mp4"), "late.mp4");
  }

  @Test
  public void fragmentedMp4() {
    assertInSyncAcrossSeeks(item("fragmented.mp4"), "fragmented.mp4");
  }

  @Test
  public void transportStream() {
    assertInSyncAcrossSeeks(item("a.ts"), "a.ts");
  }

  @Test
  public void dash() {
    assertInSyncAcrossSeeks(item("a.mpd"), "a.mp4");
  }

  @Test
  public void hlsWithSections() {
    assertInSyncAcrossSeeks(item("ts/master.m3u8"), "a.ts");
  }

  @Test
  public void hlsWithByteRanges() {
    assertInSyncAcrossSeeks(item("ranges/v.m3u8"), "a.ts");
  }

  @Test
  public void hlsWithATrack() {
    assertInSyncAcrossSeeks(item("fmp4/master.m3u8"), "a.mp4");
  }

  @Test
  public void encryptedHls() {
    assertInSyncAcrossSeeks(item("aes/master.m3u8"), "a.mp4");
  }

  @Test
  public void hlsWithAnAdvertStitchedInLaterIsNotDimmed() throws IOException {
    String media = Files.readString(folder.resolve("fmp4/v.m3u8"));
    Files.writeString(
        folder.resolve("fmp4/longer.m3u8"),
        media.replace(
            "#EXT-X-ENDLIST", "#EXT-X-DISCONTINUITY\n#EXTINF:1,\nv0.m4s\n#EXT-X-ENDLIST"));
    Files.writeString(
        folder.resolve("fmp4/stitched.m3u8"),
        Files.readString(folder.resolve("fmp4/master.m3u8")).replace("v.m3u8", "longer.m3u8"));
    start(item("fmp4/stitched.m3u8"));
    assertThat(fetchResults).containsExactly("found");
    assertThat(playFrames(30)).allMatch(ShownFrame::isUndimmed);
  }

  @Test
  public void fragmentedMp4WithALateStart() {
    start(item("late-fragmented.mp4"));
    assertDimsByMetadata(playFrames(140), TestMedia.trace("late-fragmented.mp4").subList(0, 140));
  }

  @Test
  public void transportStreamWhoseClockWraps() {
    start(item("wrapping.ts"));
    assertDimsByMetadata(playFrames(140), TestMedia.trace("wrapping.ts").subList(0, 140));
  }

  @Test
  public void aSideFileForATransportStream() {
    build(builder().sideFiles(item -> Uri.parse(server.url("a.ts.green.mp4"))));
    assertInSyncAcrossSeeks(item("plain-a.ts"), "a.ts");
  }

  @Test
  public void aPlaylistWhoseMiddleItemHasNoMetadata() {
    start(item("a.mp4"), item("plain.mp4"), item("a.ts"));
    assertDimsByMetadata(playFrames(TestMedia.FRAMES), TestMedia.trace("a.mp4"));
    assertThat(playFrames(TestMedia.FRAMES)).allMatch(ShownFrame::isUndimmed);
    assertDimsByMetadata(playFrames(140), TestMedia.trace("a.ts").subList(0, 140));
  }

  @Test
  public void aRepeat() {
    build(builder());
    player.setRepeatMode(Player.REPEAT_MODE_ONE);
    start(item("a.mp4"));
    playFrames(TestMedia.FRAMES);
    assertDimsByMetadata(playFrames(50), TestMedia.trace("a.mp4").subList(0, 50));
  }

  @Test
  public void aClippedItem() {
    start(
        item("a.mp4")
            .buildUpon()
            .setClippingConfiguration(
                new MediaItem.ClippingConfiguration.Builder().setStartPositionMs(2000).build())
            .build());
    assertDimsByMetadata(playFrames(50), TestMedia.trace("a.mp4").subList(50, 100));
  }

  @Test
  public void aDashPeriodAfterAnAdvert() {
    start(item("periods.mpd"));
    assertThat(playFrames(TestMedia.FRAMES)).allMatch(ShownFrame::isUndimmed);
    assertDimsByMetadata(playFrames(140), TestMedia.trace("a.mp4").subList(0, 140));
  }

  @Test
  public void atDoubleSpeedStepsKeepTheirIntervalAndNoFrameIsDarker() {
    build(builder());
    player.setPlaybackSpeed(2);
    start(item("a.ts"));
    List<ShownFrame> shown = playFrames(140);
    List<double[]> trace = TestMedia.trace("a.ts");
    for (int i = 2; i < shown.size(); i++) {
      assertThat(shown.get(i).gain()).isLessThanOrEqualTo(trace.get(i)[2] + 1e-5);
      assertThat(shown.subList(i - 2, i + 1).stream().map(ShownFrame::gain).distinct())
          .hasSizeLessThan(3);
    }
    assertThat(shown).anyMatch(frame -> frame.gain() > 1.2);
  }
}

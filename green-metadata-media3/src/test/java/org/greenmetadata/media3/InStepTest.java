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

/** Every frame finds the metadata that {@code simulate} uses for it, and is dimmed no further. */
@RunWith(RobolectricTestRunner.class)
public class InStepTest extends Cinema {

  private void playsAndSeeks(MediaItem item, String traced) {
    List<double[]> trace = Media.trace(traced);
    start(item);
    List<Shown> first = show(130);
    assertFollows(first, trace.subList(0, 130));
    for (int frame : new int[] {25, 100, 50}) {
      seek(first.get(frame).micros() / 1000 - 5);
      List<Shown> after = show(10);
      int landed = first.stream().map(Shown::micros).toList().indexOf(after.get(0).micros());
      assertFindsItsMetadata(after, trace.subList(landed, landed + 10));
    }
  }

  @Test
  public void mp4() {
    playsAndSeeks(item("a.mp4"), "a.mp4");
  }

  @Test
  public void mp4WithALateStartAndBFrames() {
    playsAndSeeks(item("late.mp4"), "late.mp4");
  }

  @Test
  public void fragmentedMp4() {
    playsAndSeeks(item("fragmented.mp4"), "fragmented.mp4");
  }

  @Test
  public void transportStream() {
    playsAndSeeks(item("a.ts"), "a.ts");
  }

  @Test
  public void dash() {
    playsAndSeeks(item("a.mpd"), "a.mp4");
  }

  @Test
  public void hlsWithSections() {
    playsAndSeeks(item("ts/master.m3u8"), "a.ts");
  }

  @Test
  public void hlsWithByteRanges() {
    playsAndSeeks(item("ranges/v.m3u8"), "a.ts");
  }

  @Test
  public void hlsWithATrack() {
    playsAndSeeks(item("fmp4/master.m3u8"), "a.mp4");
  }

  @Test
  public void encryptedHls() {
    playsAndSeeks(item("aes/master.m3u8"), "a.mp4");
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
    assertThat(fetched).containsExactly("found");
    assertThat(show(30)).allMatch(Shown::isUndimmed);
  }

  @Test
  public void fragmentedMp4WithALateStart() {
    start(item("late-fragmented.mp4"));
    assertFollows(show(140), Media.trace("late-fragmented.mp4").subList(0, 140));
  }

  @Test
  public void transportStreamWhoseClockWraps() {
    start(item("wrapping.ts"));
    assertFollows(show(140), Media.trace("wrapping.ts").subList(0, 140));
  }

  @Test
  public void aSideFileForATransportStream() {
    build(builder().sideFiles(item -> Uri.parse(server.url("a.ts.green.mp4"))));
    playsAndSeeks(item("plain-a.ts"), "a.ts");
  }

  @Test
  public void aPlaylistWhoseMiddleItemHasNoMetadata() {
    start(item("a.mp4"), item("plain.mp4"), item("a.ts"));
    assertFollows(show(Media.FRAMES), Media.trace("a.mp4"));
    assertThat(show(Media.FRAMES)).allMatch(Shown::isUndimmed);
    assertFollows(show(140), Media.trace("a.ts").subList(0, 140));
  }

  @Test
  public void aRepeat() {
    build(builder());
    player.setRepeatMode(Player.REPEAT_MODE_ONE);
    start(item("a.mp4"));
    show(Media.FRAMES);
    assertFollows(show(50), Media.trace("a.mp4").subList(0, 50));
  }

  @Test
  public void aClippedItem() {
    start(
        item("a.mp4")
            .buildUpon()
            .setClippingConfiguration(
                new MediaItem.ClippingConfiguration.Builder().setStartPositionMs(2000).build())
            .build());
    assertFollows(show(50), Media.trace("a.mp4").subList(50, 100));
  }

  @Test
  public void aDashPeriodAfterAnAdvert() {
    start(item("periods.mpd"));
    assertThat(show(Media.FRAMES)).allMatch(Shown::isUndimmed);
    assertFollows(show(140), Media.trace("a.mp4").subList(0, 140));
  }

  @Test
  public void atDoubleSpeedStepsKeepTheirIntervalAndNoFrameIsDarker() {
    build(builder());
    player.setPlaybackSpeed(2);
    start(item("a.ts"));
    List<Shown> shown = show(140);
    List<double[]> trace = Media.trace("a.ts");
    for (int i = 2; i < shown.size(); i++) {
      assertThat(shown.get(i).gain()).isLessThanOrEqualTo(trace.get(i)[2] + 1e-5);
      assertThat(shown.subList(i - 2, i + 1).stream().map(Shown::gain).distinct())
          .hasSizeLessThan(3);
    }
    assertThat(shown).anyMatch(frame -> frame.gain() > 1.2);
  }
}

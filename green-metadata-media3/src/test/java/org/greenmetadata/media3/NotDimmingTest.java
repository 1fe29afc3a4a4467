package org.greenmetadata.media3;

import static org.assertj.core.api.Assertions.assertThat;

import android.app.PictureInPictureParams;
import android.hardware.display.DisplayManager;
import android.net.Uri;
import android.view.Display;
import android.view.SurfaceView;
import androidx.media3.common.AdPlaybackState;
import androidx.media3.common.C;
import androidx.media3.common.ColorInfo;
import androidx.media3.common.DrmInitData;
import androidx.media3.common.Format;
import androidx.media3.common.MediaItem;
import androidx.media3.exoplayer.source.ads.AdsLoader;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.greenmetadata.player.Reason;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.robolectric.RobolectricTestRunner;
import org.robolectric.Shadows;
import org.robolectric.shadows.ShadowDisplayManager;
import org.robolectric.util.ReflectionHelpers;

/**
 * Checks each case in which the screen is not dimmed or the dimming ends, and the reason that is
 * given.
 */
@RunWith(RobolectricTestRunner.class)
public class NotDimmingTest extends PlayerTestBase {

  private void assertNeverDims(Reason reason) {
    start(item("a.mp4"));
    assertThat(playFrames(20)).allMatch(ShownFrame::isUndimmed);
    assertThat(dimmer.reason()).contains(reason);
  }

  private void assertEndsDimming(Reason reason, Runnable event) {
    start(item("a.mp4"));
    assertThat(playFrames(10).get(9).gain()).isGreaterThan(1.05);
    List<Optional<Reason>> reported = new ArrayList<>();
    dimmer.addReasonListener(reported::add);
    event.run();
    advanceMillis(700);
    assertThat(currentOutput().isUndimmed()).isTrue();
    assertThat(reported).doesNotHaveDuplicates().last().isEqualTo(Optional.of(reason));
  }

  @Test
  public void aPanelThatIsNotDeclaredAnLcd() {
    build(builder().lcd(false));
    startWithoutLookup(item("a.mp4"));
    assertThat(playFrames(20)).allMatch(ShownFrame::isUndimmed);
    assertThat(dimmer.reason()).contains(Reason.NOT_AN_LCD);
    assertThat(fetchResults).isEmpty();
  }

  @Test
  public void protectedVideo() {
    renderer.formats = format -> format.buildUpon().setDrmInitData(new DrmInitData()).build();
    assertNeverDims(Reason.PROTECTED);
  }

  @Test
  public void hdr() {
    renderer.formats =
        format ->
            format
                .buildUpon()
                .setColorInfo(
                    new ColorInfo.Builder().setColorTransfer(C.COLOR_TRANSFER_HLG).build())
                .build();
    assertNeverDims(Reason.HDR);
  }

  @Test
  public void behindVideoEffects() {
    // Media3's DefaultVideoSink makes such a format.
    renderer.formats =
        format ->
            new Format.Builder().setWidth(64).setHeight(48).setSampleMimeType("video/raw").build();
    assertNeverDims(Reason.ALTERED_PICTURE);
  }

  @Test
  public void anotherVideoOfTheSameProgram() {
    start(item("two.ts"));
    assertThat(playFrames(20))
        .allMatch(frame -> frame.formatId().endsWith("/257") && frame.isUndimmed());
  }

  @Test
  public void aSurfaceThatCannotBeFiltered() {
    build(builder());
    dimmer.attach(player, new SurfaceView(activity));
    assertNeverDims(Reason.CANNOT_BRIGHTEN);
  }

  @Test
  public void aBrightnessTooLowToDim() {
    setUserBrightness(5);
    assertNeverDims(Reason.BRIGHTNESS_TOO_LOW);
  }

  @Test
  public void onTheCharger() {
    setBattery(BATTERY, true);
    assertNeverDims(Reason.ON_MAINS);
  }

  @Test
  public void pluggingInRampsBack() {
    start(item("a.mp4"));
    List<ShownFrame> shown = playFrames(10);
    setBattery(BATTERY, true);
    shown.addAll(playFrames(60));
    assertThat(
            IntStream.range(1, 70).mapToDouble(i -> shown.get(i - 1).gain() / shown.get(i).gain()))
        .allMatch(step -> step < 1.016);
    assertThat(shown.get(69).isUndimmed()).isTrue();
  }

  @Test
  public void thePlayerMovesToAnotherSurface() {
    assertEndsDimming(Reason.CANNOT_BRIGHTEN, () -> player.clearVideoSurface());
  }

  @Test
  public void pictureInPicture() {
    assertEndsDimming(
        Reason.NOT_FULL_SCREEN,
        () -> activity.enterPictureInPictureMode(new PictureInPictureParams.Builder().build()));
  }

  @Test
  public void splitScreen() {
    assertEndsDimming(
        Reason.NOT_FULL_SCREEN, () -> Shadows.shadowOf(activity).setInMultiWindowMode(true));
  }

  @Test
  public void anotherDisplay() {
    assertEndsDimming(
        Reason.OTHER_DISPLAY,
        () -> {
          Display other =
              activity
                  .getSystemService(DisplayManager.class)
                  .getDisplay(ShadowDisplayManager.addDisplay("w800dp-h600dp"));
          Object attachment =
              ReflectionHelpers.getField(activity.getWindow().getDecorView(), "mAttachInfo");
          ReflectionHelpers.setField(attachment, "mDisplay", other);
        });
  }

  @Test
  public void theBackground() {
    assertEndsDimming(Reason.NOT_FULL_SCREEN, () -> controller.pause().stop());
    // A window that is gone gives the brightness back at once, and nobody sees its pixels.
    worstError = 0;
  }

  @Test
  public void comingBackRampsDownAgain() {
    assertEndsDimming(Reason.NOT_FOCUSED, () -> controller.pause());
    controller.resume();
    advanceMillis(200);
    assertThat(currentOutput().gain()).isBetween(1.01, 1.1);
  }

  @Test
  public void stop() {
    assertEndsDimming(Reason.NO_VIDEO, () -> player.stop());
  }

  @Test
  public void anError() {
    assertEndsDimming(Reason.NO_VIDEO, () -> renderer.fails = true);
    assertThat(player.getPlayerError()).isNotNull();
  }

  @Test
  public void release() {
    assertEndsDimming(Reason.NO_VIDEO, () -> player.release());
  }

  @Test
  public void closing() {
    assertEndsDimming(Reason.NO_VIDEO, () -> dimmer.close());
  }

  @Test
  public void anAdvertThatMedia3Inserts() {
    AdsLoader ads =
        (AdsLoader)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {AdsLoader.class},
                (self, method, arguments) -> {
                  if (method.getName().equals("start")) {
                    ((AdsLoader.EventListener) arguments[4])
                        .onAdPlaybackState(
                            new AdPlaybackState(arguments[2], 0)
                                .withAdCount(0, 1)
                                .withAvailableAdMediaItem(0, 0, item("plain.mp4")));
                  }
                  return method.getReturnType() == boolean.class ? false : null;
                });
    build(
        builder()
            .mediaSourceSetup(
                factory ->
                    factory.setLocalAdInsertionComponents(configuration -> ads, () -> null)));
    start(
        item("a.mp4")
            .buildUpon()
            .setAdsConfiguration(
                new MediaItem.AdsConfiguration.Builder(Uri.parse("mock:ads")).build())
            .build());
    assertThat(playFrames(TestMedia.FRAMES)).allMatch(ShownFrame::isUndimmed);
    assertDimsByMetadata(playFrames(50), TestMedia.trace("a.mp4").subList(0, 50));
  }
}

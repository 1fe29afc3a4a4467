package org.greenmetadata.media3;

import static org.assertj.core.api.Assertions.assertThat;

import android.app.PictureInPictureParams;
import android.hardware.display.DisplayManager;
import android.net.Uri;
import android.provider.Settings;
import android.view.Display;
import android.view.SurfaceView;
import androidx.media3.common.AdPlaybackState;
import androidx.media3.common.C;
import androidx.media3.common.ColorInfo;
import androidx.media3.common.DrmInitData;
import androidx.media3.common.MediaItem;
import androidx.media3.exoplayer.source.ads.AdsLoader;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.robolectric.RobolectricTestRunner;
import org.robolectric.Shadows;
import org.robolectric.shadows.ShadowDisplayManager;
import org.robolectric.util.ReflectionHelpers;

/** Each case in which the backlight stays full, or goes back to the system. */
@RunWith(RobolectricTestRunner.class)
public class WhenNotToTest extends Cinema {

  private void assertNeverDims() {
    start(item("a.mp4"));
    assertThat(show(20)).allMatch(Shown::isUndimmed);
  }

  private void assertEndsDimming(Runnable event) {
    start(item("a.mp4"));
    assertThat(show(3)).noneMatch(Shown::isUndimmed);
    event.run();
    await(() -> now().isUndimmed());
  }

  private void assertEndsDimmingForGood(Runnable event) {
    assertEndsDimming(event);
    assertThat(show(10)).allMatch(Shown::isUndimmed);
  }

  @Test
  public void unlessTheAppSaysLcd() {
    build(builder().lcd(false));
    fetched.add("nothing is fetched");
    assertNeverDims();
    assertThat(fetched).hasSize(1);
  }

  @Test
  public void protectedVideo() {
    renderer.formats = format -> format.buildUpon().setDrmInitData(new DrmInitData()).build();
    assertNeverDims();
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
    assertNeverDims();
  }

  @Test
  public void anotherVideoOfTheSameProgram() {
    start(item("two.ts"));
    assertThat(show(20)).allMatch(frame -> frame.formatId().endsWith("/257") && frame.isUndimmed());
  }

  @Test
  public void aSurfaceThatCannotBeFiltered() {
    build(builder());
    dimmer.attach(player, new SurfaceView(activity));
    assertNeverDims();
  }

  @Test
  public void aBrightnessTooLowToDim() {
    Settings.System.putInt(activity.getContentResolver(), Settings.System.SCREEN_BRIGHTNESS, 5);
    assertNeverDims();
  }

  @Test
  public void onTheCharger() {
    battery(BATTERY, true);
    assertNeverDims();
  }

  @Test
  public void pluggingInRampsBack() {
    start(item("a.mp4"));
    List<Shown> shown = show(3);
    battery(BATTERY, true);
    shown.addAll(show(60));
    assertThat(
            IntStream.range(1, 63).mapToDouble(i -> shown.get(i - 1).gain() / shown.get(i).gain()))
        .allMatch(step -> step < 1.016);
    assertThat(shown.get(62).isUndimmed()).isTrue();
  }

  @Test
  public void thePlayerMovesToAnotherSurface() {
    assertEndsDimmingForGood(() -> player.clearVideoSurface());
  }

  @Test
  public void pictureInPicture() {
    assertEndsDimmingForGood(
        () -> activity.enterPictureInPictureMode(new PictureInPictureParams.Builder().build()));
  }

  @Test
  public void splitScreen() {
    assertEndsDimmingForGood(() -> Shadows.shadowOf(activity).setInMultiWindowMode(true));
  }

  @Test
  public void anotherDisplay() {
    assertEndsDimmingForGood(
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
    assertEndsDimmingForGood(() -> controller.pause().stop());
  }

  @Test
  public void comingBackRampsDownAgain() {
    assertEndsDimming(() -> controller.pause());
    show(1);
    controller.resume();
    assertThat(show(3)).allMatch(frame -> frame.gain() > 1 && frame.gain() < 1.05);
  }

  @Test
  public void stop() {
    assertEndsDimming(() -> player.stop());
  }

  @Test
  public void anError() {
    assertEndsDimming(() -> renderer.fails = true);
    assertThat(player.getPlayerError()).isNotNull();
  }

  @Test
  public void release() {
    assertEndsDimming(() -> player.release());
  }

  @Test
  public void closing() {
    assertEndsDimmingForGood(() -> dimmer.close());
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
    assertThat(show(Media.FRAMES)).allMatch(Shown::isUndimmed);
    assertFollows(show(50), Media.trace("a.mp4").subList(0, 50));
  }
}

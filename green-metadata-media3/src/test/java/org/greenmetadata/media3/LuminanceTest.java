package org.greenmetadata.media3;

import static org.assertj.core.api.Assertions.assertThat;

import android.hardware.Sensor;
import android.hardware.SensorManager;
import android.os.Build;
import android.provider.Settings;
import org.greenmetadata.player.Reason;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.robolectric.RobolectricTestRunner;
import org.robolectric.Shadows;
import org.robolectric.annotation.Config;
import org.robolectric.shadows.SensorEventBuilder;
import org.robolectric.shadows.ShadowSensor;
import org.robolectric.shadows.ShadowSensorManager;

/**
 * Checks that the picture's luminance holds while the real brightness ramps of Android 8, 11 and 15
 * move the backlight.
 */
@RunWith(RobolectricTestRunner.class)
@Config(sdk = {26, 30, 35})
public class LuminanceTest extends PlayerTestBase {

  /** The film is brightest at 1.6 s and darkest at 4.7 s. */
  private void playIntoTheDark() {
    start(item("a.mp4"));
    seek(3000);
    assertThat(playFrames(40).get(39).gain()).isGreaterThan(1.3);
  }

  private void assertUndimmedAfterTheRamp() {
    advanceMillis(2000);
    assertThat(currentOutput().isUndimmed()).isTrue();
  }

  @Test
  public void theLuminanceHoldsAtTheStartAfterSeeksInAPauseAndAtTheRelease() {
    playIntoTheDark();
    player.seekTo(1000);
    advanceMillis(1200);
    ShownFrame afterTheSeek = playFrames(30).get(29);
    assertThat(afterTheSeek.gain()).isLessThanOrEqualTo(afterTheSeek.allowedGain());
    seek(3500);
    playFrames(25);
    player.pause();
    assertUndimmedAfterTheRamp();
    assertThat(dimmer.reason()).contains(Reason.PAUSED);
    seek(3000);
    assertThat(playFrames(40).get(39).gain()).isGreaterThan(1.3);
    player.release();
    assertUndimmedAfterTheRamp();
  }

  private void dimAndLoseTheFocus(int pixelDelayMillis) {
    this.pixelDelayMillis = pixelDelayMillis;
    seek(3000);
    playFrames(40);
    controller.windowFocusChanged(false);
    // Android delivers the event with the next refresh.
    advanceMillis(17);
    assertThat(dimmer.reason()).contains(Reason.NOT_FOCUSED);
    assertUndimmedAfterTheRamp();
    controller.windowFocusChanged(true);
  }

  /**
   * A brightness reaches the ramp after 16 ms. The gain arrives from half a refresh before that to
   * a whole refresh after.
   */
  @Test
  public void theLuminanceHoldsWhetherThePixelsOrTheBacklightAreFaster() {
    start(item("a.mp4"));
    for (int delay : new int[] {8, 25, 33}) {
      dimAndLoseTheFocus(delay);
    }
  }

  /** A gain that lags by more than one step's time is shown with the next step's backlight. */
  @Test
  public void pixelsThatLagByTwoRefreshesCostAtMostASecondStep() {
    start(item("a.mp4"));
    dimAndLoseTheFocus(50);
    assertThat(worstError).isBetween(0.03, 0.06);
    worstError = 0;
  }

  @Test
  public void aLowBrightnessIsDimmedLessOrNotAtAll() {
    for (int brightness : new int[] {10, 30, 60}) {
      setUserBrightness(brightness);
      if (player == null) {
        start(item("a.mp4"));
      }
      player.pause();
      advanceMillis(1000);
      worstError = 0;
      seek(3000);
      assertThat(playFrames(40).get(39).gain() > 1.15)
          .as("at %d", brightness)
          .isEqualTo(brightness == 60);
      assertThat(worstError).as("at %d", brightness).isLessThan(0.03);
    }
  }

  @Test
  public void theFullBrightnessFollowsTheUsersSettingAndThenTheAppsOverride() {
    playIntoTheDark();
    player.setPlaybackSpeed(0.1f);
    setUserBrightness(150);
    advanceMillis(400);
    worstError = 0;
    advanceMillis(200);
    assertThat(worstError).isLessThan(0.03);
    appOverride = 0.9f;
    activity.getWindow().getAttributes().screenBrightness = appOverride;
    advanceMillis(800);
    worstError = 0;
    assertThat(currentOutput().gain()).isGreaterThan(1.05);
    dimmer.close();
    advanceMillis(2000);
    assertThat(currentOutput().brightness()).isEqualTo(0.9f);
  }

  @Test
  public void theDimmingPausesForAdaptiveBrightnessWhenTheRoomsLightChanges() {
    ShadowSensorManager sensors = Shadows.shadowOf(activity.getSystemService(SensorManager.class));
    Sensor sensor = ShadowSensor.newInstance(Sensor.TYPE_LIGHT);
    sensors.addSensor(sensor);
    system(
        Settings.System.SCREEN_BRIGHTNESS_MODE, Settings.System.SCREEN_BRIGHTNESS_MODE_AUTOMATIC);
    build(builder());
    player.setPlaybackSpeed(0.25f);
    start(item("a.mp4"));
    advanceMillis(1000);
    if (Build.VERSION.SDK_INT == 26) {
      assertThat(currentOutput().isUndimmed()).as("the setting is stale").isTrue();
      assertThat(dimmer.reason()).contains(Reason.AUTOMATIC_BRIGHTNESS);
      return;
    }
    for (float lux : new float[] {200, 210, 600}) {
      assertThat(currentOutput().isUndimmed()).isFalse();
      sensors.sendSensorEventToListeners(
          SensorEventBuilder.newBuilder().setSensor(sensor).setValues(new float[] {lux}).build());
      advanceMillis(lux == 600 ? 9500 : 500);
    }
    assertThat(currentOutput().isUndimmed()).isTrue();
    assertThat(dimmer.reason()).contains(Reason.AUTOMATIC_BRIGHTNESS);
    advanceMillis(2000);
    assertThat(currentOutput().isUndimmed()).isFalse();
  }
}

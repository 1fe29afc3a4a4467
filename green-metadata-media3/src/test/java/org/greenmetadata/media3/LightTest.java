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
 * The light through the real ramp of Android 8, of Android 11, and of the newest that runs on Java
 * 17.
 */
@RunWith(RobolectricTestRunner.class)
@Config(sdk = {26, 30, 35})
public class LightTest extends Cinema {

  /** The film is brightest at 1.6 s and darkest at 4.7 s. */
  private void playIntoTheDark() {
    start(item("a.mp4"));
    seek(3000);
    assertThat(show(40).get(39).gain()).isGreaterThan(1.3);
  }

  private void assertGivenBack() {
    run(2000);
    assertThat(now().isUndimmed()).isTrue();
  }

  @Test
  public void itStaysAtTheStartAfterSeeksInAPauseAndAtTheRelease() {
    playIntoTheDark();
    player.seekTo(1000);
    run(1200);
    Shown afterTheSeek = show(30).get(29);
    assertThat(afterTheSeek.gain()).isLessThanOrEqualTo(afterTheSeek.allowedGain());
    seek(3500);
    show(25);
    player.pause();
    assertGivenBack();
    assertThat(dimmer.reason()).contains(Reason.PAUSED);
    seek(3000);
    assertThat(show(40).get(39).gain()).isGreaterThan(1.3);
    player.release();
    assertGivenBack();
  }

  private void dimAndLoseTheFocus(int pixelDelayMillis) {
    this.pixelDelayMillis = pixelDelayMillis;
    seek(3000);
    show(40);
    controller.windowFocusChanged(false);
    // Android delivers the event with the next refresh.
    run(17);
    assertThat(dimmer.reason()).contains(Reason.NOT_FOCUSED);
    assertGivenBack();
    controller.windowFocusChanged(true);
  }

  /** The ramp hears of a brightness after 16 ms: half a refresh later, or a whole one earlier. */
  @Test
  public void itStaysWhetherThePixelsOrTheBacklightAreFaster() {
    start(item("a.mp4"));
    for (int delay : new int[] {8, 25, 33}) {
      dimAndLoseTheFocus(delay);
    }
  }

  /** Pixels that lag by more than the time of one step meet the backlight of the step after. */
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
      userSets(brightness);
      if (player == null) {
        start(item("a.mp4"));
      }
      player.pause();
      run(1000);
      worstError = 0;
      seek(3000);
      assertThat(show(40).get(39).gain() > 1.15)
          .as("at %d", brightness)
          .isEqualTo(brightness == 60);
      assertThat(worstError).as("at %d", brightness).isLessThan(0.03);
    }
  }

  @Test
  public void theUsersNewSettingAndThenTheAppsOwnBrightnessAreTheFullOne() {
    playIntoTheDark();
    player.setPlaybackSpeed(0.1f);
    userSets(150);
    run(400);
    worstError = 0;
    run(200);
    assertThat(worstError).isLessThan(0.03);
    appOverride = 0.9f;
    activity.getWindow().getAttributes().screenBrightness = appOverride;
    run(800);
    worstError = 0;
    assertThat(now().gain()).isGreaterThan(1.05);
    dimmer.close();
    run(2000);
    assertThat(now().brightness()).isEqualTo(0.9f);
  }

  @Test
  public void adaptiveBrightnessGetsItsTurnWhenTheRoomChanges() {
    ShadowSensorManager sensors = Shadows.shadowOf(activity.getSystemService(SensorManager.class));
    Sensor sensor = ShadowSensor.newInstance(Sensor.TYPE_LIGHT);
    sensors.addSensor(sensor);
    system(
        Settings.System.SCREEN_BRIGHTNESS_MODE, Settings.System.SCREEN_BRIGHTNESS_MODE_AUTOMATIC);
    build(builder());
    player.setPlaybackSpeed(0.25f);
    start(item("a.mp4"));
    run(1000);
    if (Build.VERSION.SDK_INT == 26) {
      assertThat(now().isUndimmed()).as("the setting is stale").isTrue();
      assertThat(dimmer.reason()).contains(Reason.AUTOMATIC_BRIGHTNESS);
      return;
    }
    for (float lux : new float[] {200, 210, 600}) {
      assertThat(now().isUndimmed()).isFalse();
      sensors.sendSensorEventToListeners(
          SensorEventBuilder.newBuilder().setSensor(sensor).setValues(new float[] {lux}).build());
      run(lux == 600 ? 9500 : 500);
    }
    assertThat(now().isUndimmed()).isTrue();
    assertThat(dimmer.reason()).contains(Reason.AUTOMATIC_BRIGHTNESS);
    run(2000);
    assertThat(now().isUndimmed()).isFalse();
  }
}

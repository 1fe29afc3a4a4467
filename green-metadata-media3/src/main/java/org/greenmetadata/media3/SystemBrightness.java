package org.greenmetadata.media3;

import android.content.ContentResolver;
import android.content.Context;
import android.database.ContentObserver;
import android.hardware.Sensor;
import android.hardware.SensorEvent;
import android.hardware.SensorEventListener;
import android.hardware.SensorManager;
import android.os.Build;
import android.os.Handler;
import android.os.SystemClock;
import android.provider.Settings;
import org.jspecify.annotations.Nullable;

/**
 * Watches the user's brightness setting, and adaptive brightness. Android stops adapting while a
 * window overrides the brightness, so the override has to end when the room's light changes. For
 * the main thread.
 */
final class SystemBrightness extends ContentObserver implements SensorEventListener {
  /** Before Android 9, the setting does not follow adaptive brightness. */
  private static final int FIRST_API_WITH_ADAPTIVE_SETTING = 28;

  /**
   * Android changes the setting at once, and then takes up to this long to ramp the backlight
   * there.
   */
  private static final long RAMP_MILLIS = 4000;

  /** Android waits for up to eight seconds before it follows the room's light. */
  private static final long ADAPTING_MILLIS = 10_000;

  /** Roughly the factor by which the room's light must change before Android adapts. */
  private static final double LUX_RATIO = 1.2;

  /**
   * Added to each reading, so that the film's own light in a dark room does not count as a change.
   */
  private static final double DARK_LUX = 10;

  private final ContentResolver settings;
  private final @Nullable SensorManager sensors;
  private final Runnable onChange;
  private int setting;
  private boolean adaptive;
  private boolean listening;
  private double referenceLux = Double.NaN;
  private long settledAtUptimeMillis;

  SystemBrightness(Context context, Handler main, Runnable onChange) {
    super(main);
    this.settings = context.getContentResolver();
    this.sensors = context.getSystemService(SensorManager.class);
    this.onChange = onChange;
    settings.registerContentObserver(
        Settings.System.getUriFor(Settings.System.SCREEN_BRIGHTNESS), false, this);
    settings.registerContentObserver(
        Settings.System.getUriFor(Settings.System.SCREEN_BRIGHTNESS_MODE), false, this);
    read();
  }

  /** Returns {@code Settings.System.SCREEN_BRIGHTNESS}, or -1. */
  int setting() {
    return setting;
  }

  /** Returns whether the panel may have another level than the setting says, now or soon. */
  boolean isAdapting() {
    return adaptive
        && (Build.VERSION.SDK_INT < FIRST_API_WITH_ADAPTIVE_SETTING
            || SystemClock.uptimeMillis() < settledAtUptimeMillis);
  }

  /**
   * Listens to the light sensor only during playback with adaptive brightness, since the sensor
   * costs power too.
   */
  void setLightSensorWanted(boolean playing) {
    boolean wanted =
        playing && adaptive && Build.VERSION.SDK_INT >= FIRST_API_WITH_ADAPTIVE_SETTING;
    if (wanted == listening || sensors == null) {
      return;
    }
    listening = wanted;
    referenceLux = Double.NaN;
    Sensor light = sensors.getDefaultSensor(Sensor.TYPE_LIGHT);
    if (wanted && light != null) {
      sensors.registerListener(this, light, SensorManager.SENSOR_DELAY_NORMAL);
    } else {
      sensors.unregisterListener(this);
    }
  }

  void close() {
    setLightSensorWanted(false);
    settings.unregisterContentObserver(this);
  }

  @Override
  public void onChange(boolean selfChange) {
    read();
    settleAfter(RAMP_MILLIS);
  }

  @Override
  public void onSensorChanged(SensorEvent event) {
    double lux = event.values[0] + DARK_LUX;
    if (Double.isNaN(referenceLux)) {
      referenceLux = lux;
    } else if (lux > LUX_RATIO * referenceLux || referenceLux > LUX_RATIO * lux) {
      referenceLux = lux;
      settleAfter(ADAPTING_MILLIS);
    }
  }

  @Override
  public void onAccuracyChanged(Sensor sensor, int accuracy) {}

  private void settleAfter(long millis) {
    settledAtUptimeMillis = Math.max(settledAtUptimeMillis, SystemClock.uptimeMillis() + millis);
    onChange.run();
  }

  private void read() {
    setting = Settings.System.getInt(settings, Settings.System.SCREEN_BRIGHTNESS, -1);
    adaptive =
        Settings.System.getInt(
                settings,
                Settings.System.SCREEN_BRIGHTNESS_MODE,
                Settings.System.SCREEN_BRIGHTNESS_MODE_MANUAL)
            == Settings.System.SCREEN_BRIGHTNESS_MODE_AUTOMATIC;
  }
}

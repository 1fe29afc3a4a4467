package org.greenmetadata.media3;

import android.app.Activity;
import android.content.res.Resources;
import android.database.ContentObserver;
import android.os.Handler;
import android.provider.Settings;
import android.view.WindowManager;

/** Sets a window's brightness as a share of the user's own. For the main thread. */
final class WindowBrightness {
  private static final int USUAL_MAXIMUM = 255;

  private final Activity activity;
  private final ContentObserver observer;
  private final int maximum;

  /** What the app has asked for; negative for the system's setting. */
  private float own;

  private float written;
  private float system;
  private double backlight = 1;

  WindowBrightness(Activity activity, Handler main) {
    this.activity = activity;
    this.own = activity.getWindow().getAttributes().screenBrightness;
    this.written = own;
    // Some makers count the setting up to 2047 or 4095.
    int id =
        Resources.getSystem()
            .getIdentifier("config_screenBrightnessSettingMaximum", "integer", "android");
    this.maximum = id == 0 ? USUAL_MAXIMUM : Resources.getSystem().getInteger(id);
    this.observer =
        new ContentObserver(main) {
          @Override
          public void onChange(boolean selfChange) {
            readSetting();
            set(backlight);
          }
        };
    activity
        .getContentResolver()
        .registerContentObserver(
            Settings.System.getUriFor(Settings.System.SCREEN_BRIGHTNESS), false, observer);
    readSetting();
  }

  /** Returns whether the user's brightness is known, and leaves room to go down to this share. */
  boolean canReach(double lowest) {
    float user = user();
    return user <= 1 && user * lowest * USUAL_MAXIMUM >= 1;
  }

  /** At 1 the brightness goes back to the app or the system. */
  void set(double share) {
    backlight = share;
    float user = user();
    float wanted = share == 1 ? own : (float) Math.max(user * share, 1.0 / USUAL_MAXIMUM);
    if (wanted != written) {
      WindowManager.LayoutParams attributes = activity.getWindow().getAttributes();
      attributes.screenBrightness = wanted;
      written = wanted;
      activity.getWindow().setAttributes(attributes);
    }
  }

  void close() {
    set(1);
    activity.getContentResolver().unregisterContentObserver(observer);
  }

  private float user() {
    float present = activity.getWindow().getAttributes().screenBrightness;
    if (present != written) {
      // The app has set it, for example after a swipe.
      own = present;
      written = present;
    }
    return own >= 0 ? own : system;
  }

  private void readSetting() {
    system =
        (float)
                Settings.System.getInt(
                    activity.getContentResolver(), Settings.System.SCREEN_BRIGHTNESS, -1)
            / maximum;
  }
}

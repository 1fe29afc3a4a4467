package org.greenmetadata.media3;

import android.app.Activity;
import android.app.Application;
import android.content.BroadcastReceiver;
import android.content.Context;
import android.content.Intent;
import android.content.IntentFilter;
import android.hardware.display.DisplayManager;
import android.os.BatteryManager;
import android.os.Bundle;
import android.view.Display;
import android.view.View;
import org.jspecify.annotations.Nullable;

/** Watches the battery, and whether the activity has the built-in screen to itself. */
final class Surroundings extends BroadcastReceiver
    implements Application.ActivityLifecycleCallbacks {
  private final Activity activity;
  private final Runnable onChange;
  private boolean paused;

  /** Until Android tells, the device counts as charging. */
  private volatile boolean charging = true;

  private volatile double battery = 100;

  Surroundings(Activity activity, Runnable onChange) {
    this.activity = activity;
    this.onChange = onChange;
  }

  void start() {
    activity.getApplication().registerActivityLifecycleCallbacks(this);
    Intent last = activity.registerReceiver(this, new IntentFilter(Intent.ACTION_BATTERY_CHANGED));
    if (last != null) {
      onReceive(activity, last);
    }
  }

  void stop() {
    activity.getApplication().unregisterActivityLifecycleCallbacks(this);
    activity.unregisterReceiver(this);
  }

  boolean isCharging() {
    return charging;
  }

  double battery() {
    return battery;
  }

  /** Anything else on the panel would be dimmed but not brightened, and the reverse on a mirror. */
  boolean ownsTheScreen() {
    View window = activity.getWindow().getDecorView();
    Display display = window.getDisplay();
    DisplayManager displays = activity.getSystemService(DisplayManager.class);
    return !paused
        && window.isShown()
        && !activity.isInPictureInPictureMode()
        && !activity.isInMultiWindowMode()
        && display != null
        && display.getDisplayId() == Display.DEFAULT_DISPLAY
        && displays.getDisplays(DisplayManager.DISPLAY_CATEGORY_PRESENTATION).length == 0;
  }

  @Override
  public void onReceive(Context context, Intent intent) {
    int level = intent.getIntExtra(BatteryManager.EXTRA_LEVEL, -1);
    int scale = intent.getIntExtra(BatteryManager.EXTRA_SCALE, -1);
    boolean known =
        level >= 0 && scale > 0 && intent.getBooleanExtra(BatteryManager.EXTRA_PRESENT, true);
    battery = known ? Math.min(100, 100.0 * level / scale) : 100;
    charging = !known || intent.getIntExtra(BatteryManager.EXTRA_PLUGGED, 0) != 0;
  }

  @Override
  public void onActivityResumed(Activity other) {
    setPaused(other, false);
  }

  @Override
  public void onActivityPaused(Activity other) {
    setPaused(other, true);
  }

  @Override
  public void onActivityCreated(Activity other, @Nullable Bundle state) {}

  @Override
  public void onActivityStarted(Activity other) {}

  @Override
  public void onActivityStopped(Activity other) {
    setPaused(other, true);
  }

  @Override
  public void onActivitySaveInstanceState(Activity other, Bundle state) {}

  @Override
  public void onActivityDestroyed(Activity other) {}

  private void setPaused(Activity which, boolean now) {
    if (which.equals(activity)) {
      paused = now;
      onChange.run();
    }
  }
}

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
import android.view.ViewTreeObserver;
import org.greenmetadata.player.Reason;
import org.jspecify.annotations.Nullable;

/**
 * Watches an activity's life cycle and window, and the battery, for reasons not to dim. For the
 * main thread.
 */
final class ActivityMonitor extends BroadcastReceiver
    implements Application.ActivityLifecycleCallbacks {
  private final Activity activity;
  private final Runnable onChange;
  private final View window;
  private final View.OnLayoutChangeListener onLayout;
  private final ViewTreeObserver.OnWindowFocusChangeListener onFocus;
  private boolean paused;
  private boolean stopped;
  private boolean destroyed;

  /** True until Android reports the battery, so that nothing is dimmed before. */
  private boolean charging = true;

  private double batteryPercent = 100;

  ActivityMonitor(Activity activity, Runnable onChange) {
    this.activity = activity;
    this.onChange = onChange;
    window = activity.getWindow().getDecorView();
    onLayout = (view, a, b, c, d, e, f, g, h) -> onChange.run();
    onFocus = focused -> onChange.run();
    destroyed = activity.isDestroyed();
  }

  void start() {
    activity.getApplication().registerActivityLifecycleCallbacks(this);
    window.addOnLayoutChangeListener(onLayout);
    window.getViewTreeObserver().addOnWindowFocusChangeListener(onFocus);
    Intent last =
        activity
            .getApplication()
            .registerReceiver(this, new IntentFilter(Intent.ACTION_BATTERY_CHANGED));
    if (last != null) {
      onReceive(activity, last);
    }
  }

  void stop() {
    activity.getApplication().unregisterActivityLifecycleCallbacks(this);
    activity.getApplication().unregisterReceiver(this);
    window.removeOnLayoutChangeListener(onLayout);
    window.getViewTreeObserver().removeOnWindowFocusChangeListener(onFocus);
  }

  boolean isCharging() {
    return charging;
  }

  double batteryPercent() {
    return batteryPercent;
  }

  boolean isDestroyed() {
    return destroyed;
  }

  /** Returns false once Android no longer shows the window, and so ignores its brightness. */
  boolean isVisible() {
    return !stopped && !destroyed && window.isShown();
  }

  /**
   * Returns a reason unless the activity has the built-in screen to itself. Other windows would be
   * dimmed but not brightened, and a mirrored display would be brightened but not dimmed.
   */
  @Nullable Reason obstacle() {
    if (!isVisible() || activity.isInPictureInPictureMode() || activity.isInMultiWindowMode()) {
      return Reason.NOT_FULL_SCREEN;
    }
    Display display = window.getDisplay();
    DisplayManager displays = activity.getSystemService(DisplayManager.class);
    if (display == null
        || display.getDisplayId() != Display.DEFAULT_DISPLAY
        || displays.getDisplays(DisplayManager.DISPLAY_CATEGORY_PRESENTATION).length > 0) {
      return Reason.OTHER_DISPLAY;
    }
    return paused || !window.hasWindowFocus() ? Reason.NOT_FOCUSED : null;
  }

  @Override
  public void onReceive(Context context, Intent intent) {
    int level = intent.getIntExtra(BatteryManager.EXTRA_LEVEL, -1);
    int scale = intent.getIntExtra(BatteryManager.EXTRA_SCALE, -1);
    boolean known =
        level >= 0 && scale > 0 && intent.getBooleanExtra(BatteryManager.EXTRA_PRESENT, true);
    batteryPercent = known ? Math.min(100, 100.0 * level / scale) : 100;
    charging = !known || intent.getIntExtra(BatteryManager.EXTRA_PLUGGED, 0) != 0;
  }

  @Override
  public void onActivityCreated(Activity other, @Nullable Bundle state) {}

  @Override
  public void onActivityStarted(Activity other) {
    ifOurs(other, () -> stopped = false);
  }

  @Override
  public void onActivityResumed(Activity other) {
    ifOurs(other, () -> paused = false);
  }

  @Override
  public void onActivityPaused(Activity other) {
    ifOurs(other, () -> paused = true);
  }

  @Override
  public void onActivityStopped(Activity other) {
    ifOurs(other, () -> stopped = true);
  }

  @Override
  public void onActivitySaveInstanceState(Activity other, Bundle state) {}

  @Override
  public void onActivityDestroyed(Activity other) {
    ifOurs(other, () -> destroyed = true);
  }

  private void ifOurs(Activity other, Runnable change) {
    if (other.equals(activity)) {
      change.run();
      onChange.run();
    }
  }
}

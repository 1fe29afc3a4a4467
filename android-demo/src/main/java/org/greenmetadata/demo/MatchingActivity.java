package org.greenmetadata.demo;

import android.app.Activity;
import android.graphics.Color;
import android.os.Build;
import android.os.Bundle;
import android.os.Handler;
import android.os.Looper;
import android.os.SystemClock;
import android.view.View;
import android.view.WindowManager;
import android.widget.Button;
import android.widget.TextView;
import java.io.IOException;
import java.util.List;
import org.greenmetadata.calibration.BrightnessMatching;
import org.greenmetadata.display.DisplayProfile;
import org.jspecify.annotations.Nullable;

/**
 * Calibrates the panel by eye, and saves the result as the app's display profile. For each of
 * several brightness settings, the user adjusts a grey patch until it looks as bright at that
 * setting as a darker grey does at full brightness. Each such pair shows how much light that
 * setting gives.
 */
public final class MatchingActivity extends Activity {
  /** From Android 11 on, the settings 1 to 255 stand for a window's brightness of 0 to 1. */
  private final int steps = Build.VERSION.SDK_INT >= 30 ? 254 : 255;

  /** Android's usual minimum brightness setting. Android raises any lower setting. */
  private static final int LOWEST_STEP = 10;

  private static final long REFRESH_MILLIS = 16;

  /** Android may need this long to ramp to the maximum, where each pair begins. */
  private static final long RAMP_MILLIS = 1500;

  private final Handler mainThread = new Handler(Looper.getMainLooper());
  private @Nullable BrightnessMatching matching;
  private long pairStartMillis;

  private View patch;
  private TextView help;
  private List<Button> buttons;

  @Override
  protected void onCreate(@Nullable Bundle state) {
    super.onCreate(state);
    patch = new View(this);
    patch.setScaleX(0.6f);
    patch.setScaleY(0.5f);
    ScreenLayout layout = new ScreenLayout(this, patch);
    help =
        layout.text(
            "Warning: the screen will go to full brightness, and pulse up to once a second. Do not"
                + " go on if flashing light can harm you.\n\nA grey patch will move between two"
                + " states. Press Darker or Lighter until it stays the same, and then Next. This"
                + " takes about two minutes.");
    buttons =
        List.of(
            layout.button("Darker", () -> adjustGrey(-1)),
            layout.button("Lighter", () -> adjustGrey(1)),
            layout.button("Next", this::next));
    // A button's own grey would pulse with the backlight, and distract from the patch.
    buttons.forEach(button -> button.setBackgroundColor(Color.BLACK));
    layout.addRow(help);
    layout.addRow(buttons.toArray(new View[0]));
  }

  @Override
  protected void onPause() {
    if (matching != null) {
      end("The matching was interrupted, so nothing is saved. Next starts it again.");
    }
    super.onPause();
  }

  private void adjustGrey(int greySteps) {
    if (matching != null) {
      matching.turn(greySteps);
    }
  }

  private void next() {
    if (matching == null) {
      matching = new BrightnessMatching(steps, LOWEST_STEP, DisplayProfile.DEFAULT.gamma());
    } else if (secondsIntoPair() >= sweep(matching).cycleSeconds() / 2) {
      // A match counts only after the user has seen both the full and the dimmed backlight.
      matching.accept();
    } else {
      return;
    }
    if (matching.isDone()) {
      save(matching);
      return;
    }
    help.setText(
        "Pair "
            + (matching.matched() + 1)
            + " of up to "
            + matching.mostPairs()
            + ". Make the patch stay the same.");
    pairStartMillis = SystemClock.uptimeMillis() + RAMP_MILLIS;
    mainThread.removeCallbacksAndMessages(null);
    draw();
  }

  private void draw() {
    if (matching == null) {
      return;
    }
    BrightnessSweep sweep = sweep(matching);
    double seconds = secondsIntoPair();
    long step = Math.round(steps * sweep.settingAt(Math.max(0, seconds)));
    int grey = sweep.greyAt((double) step / steps, matching.fullGrey(), matching.dimmedGrey());
    // Older Android versions truncate to a step, so the float must not round to just under it.
    setBrightness(Math.min(1, (step + 0.01f) / steps));
    patch.setBackgroundColor(seconds < 0 ? Color.BLACK : Color.rgb(grey, grey, grey));
    setTextColor(Color.rgb(grey, grey, grey));
    mainThread.postDelayed(this::draw, REFRESH_MILLIS);
  }

  private void save(BrightnessMatching done) {
    try {
      ProfileProvider.save(
          this,
          DisplayProfile.DEFAULT.toBuilder().name(Build.MODEL).response(done.response()).build());
      end("The profile is saved, and the player uses it from now on.");
    } catch (IOException | IllegalStateException e) {
      end("Nothing is saved: " + e.getMessage() + ". Next starts again.");
    }
  }

  private void end(String message) {
    matching = null;
    mainThread.removeCallbacksAndMessages(null);
    setBrightness(WindowManager.LayoutParams.BRIGHTNESS_OVERRIDE_NONE);
    patch.setBackgroundColor(Color.BLACK);
    setTextColor(Color.WHITE);
    help.setText(message);
  }

  private BrightnessSweep sweep(BrightnessMatching running) {
    return new BrightnessSweep((double) running.dimmedSetting() / steps);
  }

  private double secondsIntoPair() {
    return (SystemClock.uptimeMillis() - pairStartMillis) / 1000.0;
  }

  private void setTextColor(int color) {
    help.setTextColor(color);
    buttons.forEach(button -> button.setTextColor(color));
  }

  private void setBrightness(float override) {
    WindowManager.LayoutParams attributes = getWindow().getAttributes();
    if (attributes.screenBrightness != override) {
      attributes.screenBrightness = override;
      getWindow().setAttributes(attributes);
    }
  }
}

package org.greenmetadata.media3;

import android.view.Window;
import android.view.WindowManager;
import java.util.HashMap;
import java.util.Map;

/**
 * Overrides a window's brightness, and remembers what the app itself has asked for. For the main
 * thread.
 */
final class WindowBrightness {
  /**
   * The instance that overrides each window now. Without this, a second dimmer would mistake the
   * first one's override for the app's own.
   */
  private static final Map<Window, WindowBrightness> HOLDERS = new HashMap<>();

  private final Window window;

  /** The app's own {@code screenBrightness}; negative for the system's setting. */
  private float appOverride = WindowManager.LayoutParams.BRIGHTNESS_OVERRIDE_NONE;

  /** The window's {@code screenBrightness} as last written or read here. */
  private float lastKnown = Float.NaN;

  WindowBrightness(Window window) {
    this.window = window;
  }

  boolean isHeldByAnother() {
    return !equals(HOLDERS.getOrDefault(window, this));
  }

  /**
   * Returns the app's own override. The app may change it at any time, as after a brightness swipe.
   */
  float appOverride() {
    float present = window.getAttributes().screenBrightness;
    if (present != lastKnown && !isHeldByAnother()) {
      appOverride = present;
      lastKnown = present;
    }
    return appOverride;
  }

  void set(float override) {
    appOverride();
    HOLDERS.put(window, this);
    write(override);
  }

  /** Hands the brightness back to the app or the system. */
  void release() {
    if (HOLDERS.remove(window, this)) {
      write(appOverride());
    }
  }

  private void write(float override) {
    if (override != lastKnown) {
      lastKnown = override;
      WindowManager.LayoutParams attributes = window.getAttributes();
      attributes.screenBrightness = override;
      window.setAttributes(attributes);
    }
  }
}

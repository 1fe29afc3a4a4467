package org.greenmetadata.internal;

import java.util.HashMap;
import java.util.Map;

/**
 * Tracks the value that the user wants for a setting which the dimmer changes too, such as the
 * panel's brightness or mpv's contrast. Keys and other programs see only the dimmer's value, so
 * this class infers whether their change is a relative step, an absolute choice, or the restoring
 * of a value that they had saved.
 */
public final class UserValue {
  private static final int MAX_REPLACED = 8;

  private final double largestKeyStep;

  /**
   * Maps each dimmer's value that a program has replaced, and may restore later, to the user's
   * value at that time.
   */
  private final Map<Double, Double> replaced = new HashMap<>();

  private double value;
  private double lastSetByKey = Double.NaN;

  public UserValue(double value, double largestKeyStep) {
    this.value = value;
    this.largestKeyStep = largestKeyStep;
  }

  public double get() {
    return value;
  }

  public void set(double next) {
    value = next;
  }

  /**
   * Records that somebody else has changed the setting. A small change is a key's step, and is
   * added to the user's value. A larger one becomes the user's value.
   *
   * @param ours the value that the dimmer had set
   * @param theirs the value that the setting has now
   */
  public void changed(double ours, double theirs) {
    // Some desktops step from the value that their last key press set, and ignore the dimmer's.
    double from =
        ours == value || isKeyStep(ours, theirs) || replaced.containsKey(theirs)
            ? ours
            : lastSetByKey;
    if (isKeyStep(from, theirs)) {
      value += theirs - from;
      lastSetByKey = theirs;
      return;
    }
    Double putBack = replaced.get(theirs);
    if (putBack != null || replaced.size() == MAX_REPLACED) {
      replaced.clear();
    }
    if (putBack == null && ours != value) {
      replaced.put(ours, value);
    }
    value = putBack == null ? theirs : putBack;
    lastSetByKey = Double.NaN;
  }

  private boolean isKeyStep(double from, double to) {
    return Math.abs(to - from) <= largestKeyStep && Math.abs(to - from) < Math.abs(to - value);
  }
}

package org.greenmetadata.internal;

import java.util.HashMap;
import java.util.Map;

/**
 * Tracks the value that the user wants for a setting which the dimmer changes too, such as the
 * panel's brightness or mpv's contrast. The user's keys (such as brightness up) and other programs
 * see only the value that the dimmer has set, so this class infers whether their change is a
 * relative step, an absolute choice, or the restoring of a value that they had saved.
 */
public final class UserValue {
  private static final int MAX_SAVED_VALUES = 8;

  private final double largestKeyStep;

  /**
   * Another program may save the dimmer's value, set its own, and restore the saved value later.
   * This maps each value that may have been saved to the user's value at that time.
   */
  private final Map<Double, Double> userValueBySaved = new HashMap<>();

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
        ours == value || isKeyStep(ours, theirs) || userValueBySaved.containsKey(theirs)
            ? ours
            : lastSetByKey;
    if (isKeyStep(from, theirs)) {
      value += theirs - from;
      lastSetByKey = theirs;
      return;
    }
    Double restoredUserValue = userValueBySaved.get(theirs);
    if (restoredUserValue != null || userValueBySaved.size() == MAX_SAVED_VALUES) {
      userValueBySaved.clear();
    }
    if (restoredUserValue == null && ours != value) {
      userValueBySaved.put(ours, value);
    }
    value = restoredUserValue == null ? theirs : restoredUserValue;
    lastSetByKey = Double.NaN;
  }

  /**
   * Returns whether a change is small enough for one key press, and ends nearer to {@code from}
   * than to the user's value.
   */
  private boolean isKeyStep(double from, double to) {
    return Math.abs(to - from) <= largestKeyStep && Math.abs(to - from) < Math.abs(to - value);
  }
}

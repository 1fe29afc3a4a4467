package org.greenmetadata.internal;

import java.util.HashMap;
import java.util.Map;

/**
 * What the user wants of a setting that the dimmer changes too. Whoever else sets it starts from
 * the dimmer's value, and does not say what it means.
 */
public final class UserValue {
  private static final int MAX_REPLACED = 8;

  private final double largestKeyStep;

  /** The user's value behind each of ours that a program has replaced, and may put back. */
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
   * Takes a change from our value to another. A key's step is meant for the user's value; anything
   * else names it.
   */
  public void changed(double ours, double theirs) {
    // Some desktops count their steps themselves, and do not see ours.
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

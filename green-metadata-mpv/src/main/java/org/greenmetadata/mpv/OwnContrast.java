package org.greenmetadata.mpv;

import java.util.ArrayDeque;
import org.greenmetadata.internal.UserValue;

/** Tells the user's changes of mpv's contrast from the echoes of ours. */
final class OwnContrast {
  private static final double SAME = 1e-3;
  private static final double LARGEST_KEY_STEP = 10;

  /** Values that were asked for and not yet heard back; mpv may skip some. */
  private final ArrayDeque<Double> underWay = new ArrayDeque<>();

  private final UserValue own = new UserValue(0, LARGEST_KEY_STEP);
  private double heard;
  private double asked;
  private boolean changed;

  double own() {
    return own.get();
  }

  boolean hasChanged() {
    return changed;
  }

  void heard(double value) {
    if (underWay.stream().anyMatch(ours -> Math.abs(ours - value) < SAME)) {
      double oldest;
      do {
        oldest = underWay.remove();
      } while (Math.abs(oldest - value) >= SAME);
    } else if (Math.abs(value - heard) >= SAME) {
      own.changed(heard, value);
      own.set(Math.max(-100, Math.min(100, own.get())));
      asked = value;
      changed = true;
    }
    heard = value;
  }

  /** Returns whether mpv has to be told. */
  boolean ask(double value) {
    changed = false;
    if (Math.abs(value - asked) < SAME) {
      return false;
    }
    asked = value;
    underWay.add(value);
    return true;
  }
}

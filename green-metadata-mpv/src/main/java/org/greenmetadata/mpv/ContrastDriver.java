package org.greenmetadata.mpv;

import java.util.ArrayDeque;
import org.greenmetadata.internal.UserValue;

/**
 * Applies a gain through mpv's contrast, on top of the user's own contrast. It tells the user's
 * changes of that property from the echoes of ours.
 */
final class ContrastDriver {
  private static final double SAME = 1e-3;
  private static final double LARGEST_KEY_STEP = 10;

  /** Values that were asked for and not yet heard back; mpv may skip some. */
  private final ArrayDeque<Double> underWay = new ArrayDeque<>();

  private final UserValue user = new UserValue(0, LARGEST_KEY_STEP);
  private final MpvConnection mpv;
  private double heard;
  private double asked;

  ContrastDriver(MpvConnection mpv) {
    this.mpv = mpv;
  }

  /** Returns the user's own contrast, from -100 to 100. */
  double userContrast() {
    return user.get();
  }

  /** Returns the factor by which the user's own contrast multiplies the pixels. */
  double userGain() {
    return 1 + user.get() / 100;
  }

  /** Takes the contrast that mpv reports. */
  void heard(double value) {
    if (underWay.stream().anyMatch(ours -> Math.abs(ours - value) < SAME)) {
      double oldest;
      do {
        oldest = underWay.remove();
      } while (Math.abs(oldest - value) >= SAME);
    } else if (Math.abs(value - heard) >= SAME) {
      user.changed(heard, value);
      user.set(Math.max(-100, Math.min(100, user.get())));
      asked = value;
    }
    heard = value;
  }

  void apply(double gain) {
    // Older mpv takes whole numbers only, which the arithmetic must not miss by a hair.
    double contrast = Math.min(100, Math.round(1e6 * (userGain() * gain - 1)) / 1e4);
    if (Math.abs(contrast - asked) >= SAME) {
      asked = contrast;
      underWay.add(contrast);
      mpv.send("set_property", "contrast", contrast);
    }
  }
}

package org.greenmetadata.mpv;

import java.util.ArrayDeque;
import org.greenmetadata.internal.UserValue;

/**
 * Applies a pixel gain through mpv's {@code contrast} property, on top of the user's own contrast.
 * mpv reports our changes of that property just as it reports the user's, so this class keeps the
 * two apart.
 */
final class ContrastControl {
  private static final double TOLERANCE = 1e-3;

  /**
   * A change of the contrast up to this size is taken for a key press, and added to the user's
   * value.
   */
  private static final double LARGEST_KEY_STEP = 10;

  /** The values that we have set and mpv has not yet reported back. mpv may skip some of them. */
  private final ArrayDeque<Double> pendingValues = new ArrayDeque<>();

  private final UserValue user = new UserValue(0, LARGEST_KEY_STEP);
  private final MpvConnection mpv;
  private double lastReported;
  private double lastRequested;

  ContrastControl(MpvConnection mpv) {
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

  /** Handles a contrast that mpv reports. A value that we did not set is the user's change. */
  void onReported(double value) {
    if (pendingValues.stream().anyMatch(ours -> Math.abs(ours - value) < TOLERANCE)) {
      double oldest;
      do {
        oldest = pendingValues.remove();
      } while (Math.abs(oldest - value) >= TOLERANCE);
    } else if (Math.abs(value - lastReported) >= TOLERANCE) {
      user.changed(lastReported, value);
      user.set(Math.max(-100, Math.min(100, user.get())));
      lastRequested = value;
    }
    lastReported = value;
  }

  void apply(double gain) {
    // Older mpv takes only whole numbers. The rounding keeps 25 from becoming 24.999999.
    double contrast = Math.min(100, Math.round(1e6 * (userGain() * gain - 1)) / 1e4);
    if (Math.abs(contrast - lastRequested) >= TOLERANCE) {
      lastRequested = contrast;
      pendingValues.add(contrast);
      mpv.send("set_property", "contrast", contrast);
    }
  }
}

package org.greenmetadata.realtime;

import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.internal.Checks;
import org.greenmetadata.player.Adjustment;
import org.jspecify.annotations.Nullable;

/**
 * Dims the backlight during a video call, with the greedy method of Liu et al. (<i>Content-Adaptive
 * Display Power Saving for Internet Video Applications on Mobile Devices</i>). The backlight
 * follows the brightest participant's peak luma, as fast as the limits on the size and frequency of
 * changes allow. There is no look-ahead, so pixels clip while the backlight catches up. Not
 * thread-safe.
 */
public final class CallController {
  private final DisplayProfile display;
  private final double ratio;
  private final int hold;
  private @Nullable Adjustment current;
  private int framesHeld;

  /**
   * Creates a controller with the paper's limits: 6 % a step, and at least five frames between two
   * steps.
   *
   * @param display the panel's model
   */
  public CallController(DisplayProfile display) {
    this(display, 0.06, 5);
  }

  /**
   * Creates a controller.
   *
   * @param display the panel's model
   * @param ratio the largest change as a share of the backlight, 0 to 1. A display with coarser
   *     steps still moves by one of them.
   * @param hold the least number of frames between two changes, at least 1
   * @throws IllegalArgumentException if the ratio or the hold is out of range
   */
  public CallController(DisplayProfile display, double ratio, int hold) {
    this.display = display;
    this.ratio = Checks.real("the step ratio", ratio, 0, 1);
    this.hold = Checks.range("the hold", hold, 1, Integer.MAX_VALUE);
  }

  /**
   * Advances by one frame.
   *
   * @param peakLumas the highest luma, 0 to 255, of each visible participant's picture
   * @return the backlight and the gain for this frame
   * @throws IllegalArgumentException if there is no luma, or one is out of range
   */
  public Adjustment next(int... peakLumas) {
    Checks.range("the number of participants", peakLumas.length, 1, Integer.MAX_VALUE);
    int peak = 0;
    for (int luma : peakLumas) {
      peak = Math.max(peak, Checks.range("a peak luma", luma, 0, 255));
    }
    if (current == null || ++framesHeld >= hold) {
      double wanted = display.backlightFor(peak);
      current =
          Adjustment.compensated(
              display, current == null ? wanted : limited(current.backlight(), wanted));
      framesHeld = 0;
    }
    return current;
  }

  private double limited(double from, double wanted) {
    double change = from * ratio;
    if (display.steps() > 0 && ratio > 0) {
      change = Math.max(1, Math.floor(change * display.steps() + 1e-9)) / display.steps();
    }
    return Math.max(from - change, Math.min(from + change, wanted));
  }
}

package org.greenmetadata.toolkit;

import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.internal.Checks;
import org.greenmetadata.player.Policy;

/**
 * The conditions of a simulation or a report: the display, the user's policy and the battery.
 * Immutable; each {@code with} method returns a copy.
 */
public final class Viewing {
  /** The default display and policy, on a full battery. */
  public static final Viewing DEFAULT =
      new Viewing(DisplayProfile.DEFAULT, false, Policy.DEFAULT, 100, 100, true);

  final DisplayProfile display;
  final boolean oled;
  final Policy policy;
  final double firstBattery;
  final double lastBattery;
  final boolean decodes;

  private Viewing(
      DisplayProfile display,
      boolean oled,
      Policy policy,
      double firstBattery,
      double lastBattery,
      boolean decodes) {
    this.display = display;
    this.oled = oled;
    this.policy = policy;
    this.firstBattery = Checks.real("the battery level", firstBattery, 0, 100);
    this.lastBattery = Checks.real("the battery level", lastBattery, 0, 100);
    this.decodes = decodes;
  }

  /**
   * Sets the LCD, in place of any OLED.
   *
   * @param display the panel's response, limits and power
   * @return a copy with this display
   */
  public Viewing withDisplay(DisplayProfile display) {
    return new Viewing(display, false, policy, firstBattery, lastBattery, decodes);
  }

  /** {@return a copy that simulates an OLED, whose power follows the light that it emits} */
  public Viewing withOled() {
    return new Viewing(DisplayProfile.DEFAULT, true, policy, firstBattery, lastBattery, decodes);
  }

  /**
   * Sets the user's policy.
   *
   * @param policy the quality that the user accepts at each battery level
   * @return a copy with this policy
   */
  public Viewing withPolicy(Policy policy) {
    return new Viewing(display, oled, policy, firstBattery, lastBattery, decodes);
  }

  /**
   * Sets the battery's charge, which changes linearly from the video's start to its end.
   *
   * @param first the charge at the video's start, 0 to 100 per cent
   * @param last the charge at its end, 0 to 100 per cent
   * @return a copy with these charges
   * @throws IllegalArgumentException if a charge is out of range
   */
  public Viewing withBattery(double first, double last) {
    return new Viewing(display, oled, policy, first, last, decodes);
  }

  /**
   * Lets a simulation play the metadata alone, at about 30 Hz, so that no picture is decoded or
   * downloaded for it. The worst PSNR is then the worst that a sample states. An OLED cannot be
   * simulated this way, and a report takes the pictures all the same.
   *
   * @return a copy that leaves out the pictures
   */
  public Viewing withoutPictures() {
    return new Viewing(display, oled, policy, firstBattery, lastBattery, false);
  }
}

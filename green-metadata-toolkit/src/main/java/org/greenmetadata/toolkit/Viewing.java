package org.greenmetadata.toolkit;

import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.internal.Checks;
import org.greenmetadata.player.Policy;

/**
 * On what, and with how much battery, a video is watched. Immutable; {@code with} returns a copy.
 */
public final class Viewing {
  /** The default display and policy, on a full battery. */
  public static final Viewing DEFAULT =
      new Viewing(DisplayProfile.DEFAULT, false, Policy.DEFAULT, 100, 100);

  final DisplayProfile display;
  final boolean oled;
  final Policy policy;
  final double firstBattery;
  final double lastBattery;

  private Viewing(
      DisplayProfile display,
      boolean oled,
      Policy policy,
      double firstBattery,
      double lastBattery) {
    this.display = display;
    this.oled = oled;
    this.policy = policy;
    this.firstBattery = Checks.real("the battery level", firstBattery, 0, 100);
    this.lastBattery = Checks.real("the battery level", lastBattery, 0, 100);
  }

  /** Sets the LCD. */
  public Viewing withDisplay(DisplayProfile display) {
    return new Viewing(display, false, policy, firstBattery, lastBattery);
  }

  /** Simulates an OLED instead, whose power follows the light that it emits. */
  public Viewing withOled() {
    return new Viewing(DisplayProfile.DEFAULT, true, policy, firstBattery, lastBattery);
  }

  /** Sets the user's policy. */
  public Viewing withPolicy(Policy policy) {
    return new Viewing(display, oled, policy, firstBattery, lastBattery);
  }

  /** Lets the battery run evenly from one percentage at the start to another at the end. */
  public Viewing withBattery(double first, double last) {
    return new Viewing(display, oled, policy, first, last);
  }
}

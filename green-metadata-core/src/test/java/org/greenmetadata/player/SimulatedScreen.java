package org.greenmetadata.player;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntUnaryOperator;

/**
 * A panel, a player's pixels and a desktop on a virtual clock. It knows nothing of the controller.
 */
final class SimulatedScreen {
  private record Event(long at, long order, Runnable action) {}

  final int maximum;

  /** The panel's light as a function of the share of the maximum setting. */
  DoubleUnaryOperator response = share -> share;

  long settingDelay;
  long gainDelay;

  /** The speed of the system's ramp, in shares of the maximum setting a second. */
  double rampRate = Double.POSITIVE_INFINITY;

  /** Maps a new setting to the one that the desktop writes in reaction; null if it never reacts. */
  IntUnaryOperator desktop;

  long answerDelay = 5000;
  boolean refuses;

  /** The setting as it can be read back. */
  int setting;

  double gain = 1;
  double offset;
  int writes;

  private final PriorityQueue<Event> events =
      new PriorityQueue<>(Comparator.comparingLong(Event::at).thenComparingLong(Event::order));
  private long scheduled;
  private long now;
  private int target;
  private double backlight;
  private int heard;

  SimulatedScreen(int maximum, int setting) {
    this.maximum = maximum;
    this.setting = setting;
    this.target = setting;
    this.heard = setting;
    this.backlight = setting;
  }

  /** Writes a setting as the player does. Returns false if the system refuses it. */
  boolean write(int value) {
    if (refuses) {
      return false;
    }
    writes++;
    set(value);
    if (desktop != null) {
      after(answerDelay, this::answer);
    }
    return true;
  }

  /** Sets the brightness as the desktop does for a key. */
  void press(int value) {
    heard = value;
    set(value);
  }

  void apply(Adjustment adjustment) {
    after(
        gainDelay,
        () -> {
          gain = adjustment.gain();
          offset = adjustment.offset();
        });
  }

  void advanceTo(long time) {
    double reach = rampRate * maximum * (time - now) / 1e6;
    now = time;
    while (!events.isEmpty() && events.peek().at() <= now) {
      events.remove().action().run();
    }
    double gap = target - backlight;
    backlight = Math.abs(gap) > reach ? backlight + Math.copySign(reach, gap) : target;
  }

  /** Returns the backlight's light as a share of that at the user's setting. */
  double backlight(int user) {
    return response.applyAsDouble(backlight / maximum)
        / response.applyAsDouble((double) user / maximum);
  }

  /** Returns the relative error in the luminance of a pixel that does not clip. */
  double error(int user) {
    return Math.abs(backlight(user) * Math.pow(gain, 2.2) - 1);
  }

  private void set(int value) {
    setting = value;
    after(settingDelay, () -> target = value);
  }

  private void answer() {
    if (setting != heard) {
      press(desktop.applyAsInt(setting));
    }
  }

  private void after(long delay, Runnable action) {
    events.add(new Event(now + delay, scheduled++, action));
  }
}

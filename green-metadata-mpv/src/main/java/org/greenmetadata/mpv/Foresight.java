package org.greenmetadata.mpv;

import java.util.ArrayDeque;
import java.util.OptionalInt;
import org.greenmetadata.DisplayLimits;
import org.greenmetadata.Timeline;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.player.Policy;
import org.greenmetadata.player.PowerOptimizer;

/**
 * The clip level for the frames around the present one. A command reaches mpv's picture a frame or
 * two after its cause, so the level has to suit those frames too.
 */
final class Foresight {
  private static final long AHEAD_MICROS = 160_000;
  private static final long BEHIND_MICROS = 90_000;
  private static final long FINEST_FRAME_MICROS = 8000;

  private record Need(long micros, int clipLevel) {}

  private final PowerOptimizer optimizer;
  private final DisplayProfile display;
  private final long ahead;
  private final long behind;
  private final ArrayDeque<Need> needs = new ArrayDeque<>();

  /** The display's interval is in real time, of which a faster film has less. */
  Foresight(Timeline timeline, DisplayProfile display, Policy policy, double speed) {
    double faster = Math.max(1, speed);
    DisplayLimits limits =
        new DisplayLimits(
            (int) Math.min(0xFFFF, Math.ceil(display.limits().intervalMillis() * faster)),
            display.limits().variation());
    this.display = display.toBuilder().limits(limits).steps(0).build();
    // mpv's contrast has no offset, so there is no contrast window.
    this.optimizer =
        PowerOptimizer.builder()
            .display(this.display)
            .policy(policy.withContrastBelow(0))
            .build(timeline);
    this.ahead = (long) (AHEAD_MICROS * faster);
    this.behind = (long) (BEHIND_MICROS * faster);
  }

  DisplayLimits limits() {
    return optimizer.limits();
  }

  OptionalInt targetPsnr() {
    return optimizer.targetPsnr();
  }

  int clipLevel(long micros, double battery) {
    optimizer.setBattery(battery);
    long last = needs.isEmpty() ? Long.MIN_VALUE : needs.getLast().micros();
    if (last < micros || last > micros + ahead) {
      // The first frame, or one after a jump: nothing is known of its neighbours.
      needs.clear();
      for (long time = micros - behind; time <= micros + ahead; time += FINEST_FRAME_MICROS) {
        optimizer.seek();
        add(time);
      }
    } else if (last < micros + ahead) {
      add(micros + ahead);
    }
    while (needs.element().micros() < micros - behind) {
      needs.remove();
    }
    int highest = 0;
    for (Need need : needs) {
      highest = Math.max(highest, need.clipLevel());
    }
    return highest;
  }

  /** Returns what the present frame needs, of those that {@link #clipLevel} has looked at. */
  int neededAt(long micros) {
    for (Need need : needs) {
      if (need.micros() + Ticks.ROUNDING_MICROS >= micros) {
        return need.clipLevel();
      }
    }
    return 255;
  }

  private void add(long micros) {
    needs.add(
        new Need(
            micros,
            (int)
                Math.min(
                    255,
                    Math.ceil(display.clipLevelAt(optimizer.update(micros).backlight()) - 1e-6))));
  }
}

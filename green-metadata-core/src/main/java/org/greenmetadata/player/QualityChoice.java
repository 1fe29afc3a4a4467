package org.greenmetadata.player;

import java.util.Objects;
import java.util.OptionalInt;
import org.greenmetadata.DisplayLimits;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.Ticks;
import org.jspecify.annotations.Nullable;

/**
 * The clip levels and the contrast window that the battery or a set level asks for. It keeps a
 * {@link PowerOptimizer} for the present timeline, and carries its state over to the next.
 */
final class QualityChoice {
  private final PowerOptimizer.Builder optimizers;
  private final DisplayLimits displayLimits;
  private @Nullable PowerOptimizer optimizer;
  private boolean hasTimeline;
  private double battery = 100;
  private OptionalInt level = OptionalInt.empty();

  /** The tier that the screen last met. After a change of quality, the ramp starts from it. */
  private int metTier;

  QualityChoice(Screen screen, Policy policy) {
    displayLimits = screen.profile.limits();
    optimizers =
        PowerOptimizer.builder()
            .display(screen.profile)
            .policy(screen.takesOffset ? policy : policy.withContrastBelow(0));
  }

  void setTimeline(@Nullable Timeline timeline) {
    hasTimeline = timeline != null;
    if (timeline != null) {
      PowerOptimizer next = optimizers.build(timeline);
      if (optimizer != null) {
        next.continueFrom(optimizer);
      }
      optimizer = next;
      setBattery(battery);
      setLevel(level);
    }
  }

  void setBattery(double percent) {
    battery = percent;
    if (optimizer != null) {
      optimizer.setBattery(percent);
    }
  }

  void setLevel(OptionalInt nextLevel) {
    level = nextLevel;
    if (optimizer != null && level.isPresent()) {
      optimizer.setLevel(level.getAsInt());
    } else if (optimizer != null) {
      optimizer.followBattery();
    }
  }

  void seek() {
    if (optimizer != null) {
      optimizer.seek();
    }
  }

  DisplayLimits limits() {
    return optimizer == null ? displayLimits : optimizer.limits();
  }

  OptionalInt targetPsnr() {
    return hasTimeline ? current().targetPsnr() : OptionalInt.empty();
  }

  boolean covers(long mediaMicros) {
    return hasTimeline && clipLevels().indexAt(mediaMicros) >= 0;
  }

  /** Only with a timeline. */
  Runs clipLevels() {
    return current().clipLevels(current().tier());
  }

  /**
   * Returns the dimmest stage that the screen may keep for now. A better quality than before is no
   * cause for a jump, so until the ramp to it ends, the earlier quality is enough.
   */
  int dimmestStageForNow(RampPlanner planner, int stage) {
    int dimmest = planner.dimmestForNow(clipLevels());
    if (stage <= dimmest) {
      metTier = current().tier();
      return dimmest;
    }
    return Math.max(dimmest, planner.dimmestForNow(current().clipLevels(metTier)));
  }

  /** Moves the contrast window one step on, for a frame's time as {@link Runs} looks it up. */
  void stepWindow(long mediaMicros) {
    current().update(mediaMicros - Ticks.ROUNDING_MICROS);
  }

  /** Returns a gain together with the contrast window, if the quality has one. */
  Adjustment adjustment(double backlight, double gain) {
    return optimizer == null
        ? new Adjustment().set(backlight, gain, 0)
        : optimizer.withWindow(backlight, gain);
  }

  private PowerOptimizer current() {
    return Objects.requireNonNull(optimizer);
  }
}

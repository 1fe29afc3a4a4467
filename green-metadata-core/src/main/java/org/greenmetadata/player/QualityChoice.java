package org.greenmetadata.player;

import java.util.Objects;
import java.util.OptionalInt;
import org.greenmetadata.DisplayLimits;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.Ticks;
import org.jspecify.annotations.Nullable;

/**
 * Gives the {@link DimmingController} the clip levels and the contrast window for the quality in
 * use: a level that the caller has fixed, or else the policy's choice for the battery's charge. It
 * keeps a {@link PowerOptimizer} for the current timeline, and carries its state over when the
 * timeline is replaced.
 *
 * <p>A <em>tier</em> is a quality, as {@link LevelChooser} numbers them. A <em>stage</em> is one of
 * the screen's {@link DimmingStages}; 0 is undimmed.
 */
final class QualityChoice {
  private final PowerOptimizer.Builder optimizers;
  private final DisplayLimits displayLimits;
  private @Nullable PowerOptimizer optimizer;
  private boolean hasTimeline;
  private double battery = 100;
  private OptionalInt level = OptionalInt.empty();

  /** The latest tier for which the screen was bright enough. */
  private int satisfiedTier;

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

  /** Returns the clip levels of the selected quality. There must be a timeline. */
  RunLengthCurve clipLevels() {
    return current().clipLevels(current().tier());
  }

  /**
   * Returns the dimmest stage that the screen may keep for now. A switch to a better quality must
   * not make the backlight jump, so until the ramp to that quality ends, the earlier quality is
   * enough.
   */
  int dimmestStageForNow(RampPlanner planner, int stage) {
    int dimmest = planner.dimmestForNow(clipLevels());
    if (stage <= dimmest) {
      satisfiedTier = current().tier();
      return dimmest;
    }
    return Math.max(dimmest, planner.dimmestForNow(current().clipLevels(satisfiedTier)));
  }

  /**
   * Moves the contrast window one flicker-free step towards the metadata's window for a frame. The
   * frame's time includes the rounding tolerance, which is taken off here because the optimizer
   * adds it again.
   */
  void stepWindow(long mediaMicros) {
    current().update(mediaMicros - Ticks.ROUNDING_MICROS);
  }

  /** Returns the adjustment for a backlight and gain, with the contrast window if one is in use. */
  Adjustment adjustment(double backlight, double gain) {
    return optimizer == null
        ? new Adjustment().set(backlight, gain, 0)
        : optimizer.withWindow(backlight, gain);
  }

  private PowerOptimizer current() {
    return Objects.requireNonNull(optimizer);
  }
}

package org.greenmetadata.streaming;

import org.greenmetadata.DisplayLimits;
import org.greenmetadata.Timeline;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.player.PowerOptimizer;

/** What a display draws when an optimizer follows one level of a timeline. Not thread-safe. */
public final class DisplayEnergy {
  private static final double STEP_SECONDS = 0.01;
  private static final int MAX_STEPS = 3000;

  private final PowerOptimizer optimizer;
  private final DisplayProfile display;

  /** Creates the model for a presentation's metadata. */
  public DisplayEnergy(Timeline timeline, DisplayProfile display) {
    this.display = display;
    this.optimizer = PowerOptimizer.builder().display(display).build(timeline);
  }

  /** Returns the limits that the display keeps on this timeline. */
  DisplayLimits limits() {
    return optimizer.limits();
  }

  /** Returns the mean power in milliwatts over a segment, without the ramp from another level. */
  public double milliwatts(int level, Segment segment) {
    double seconds = segment.seconds();
    int steps = (int) Math.min(MAX_STEPS, Math.ceil(seconds / STEP_SECONDS));
    optimizer.setLevel(level);
    optimizer.seek();
    double sum = 0;
    for (int step = 0; step < steps; step++) {
      long micros = Math.round(1e6 * (segment.startSeconds() + seconds * (step + 0.5) / steps));
      sum += display.power().milliwatts(optimizer.update(micros).backlight());
    }
    return sum / steps;
  }
}

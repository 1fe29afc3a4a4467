package org.greenmetadata.streaming;

import org.greenmetadata.DisplayLimits;
import org.greenmetadata.Timeline;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.player.PowerOptimizer;

/**
 * Models a display's power over a streaming segment, by playing one quality level of the metadata
 * through a {@link PowerOptimizer}. Not thread-safe.
 */
public final class DisplayEnergy {
  private static final double STEP_SECONDS = 0.01;
  private static final int MAX_STEPS = 3000;

  private final PowerOptimizer optimizer;
  private final DisplayProfile display;

  /**
   * Creates the model.
   *
   * @param timeline the presentation's metadata
   * @param display the panel's limits and power
   */
  public DisplayEnergy(Timeline timeline, DisplayProfile display) {
    this.display = display;
    this.optimizer = PowerOptimizer.builder().display(display).build(timeline);
  }

  /** Returns the limits that the display keeps on this timeline. */
  DisplayLimits limits() {
    return optimizer.limits();
  }

  /**
   * Returns the display's modelled power over a segment, without the ramp from another level.
   *
   * @param level the quality level, 0 to 15; a level beyond the metadata's last means the last
   * @param segment gives the start and the duration, on the timeline's clock
   * @return the mean power in milliwatts
   * @throws IllegalArgumentException if the level is out of range
   */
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

package org.greenmetadata.schedule;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.display.PowerModel;
import org.greenmetadata.internal.Checks;

/**
 * Finds the backlight schedule of least energy for a whole video on one display. This is the
 * problem of Lin et al. and Liu et al., solved exactly in time and memory proportional to frames
 * times backlight levels. Immutable.
 *
 * <p>No frame goes under its <em>floor</em>, the lowest backlight at which it looks good enough. A
 * change from b goes to between {@code b(1 - ratio)} and {@code b(1 + ratio)}. Each run of equal
 * backlights but the first and the last has at least {@code hold} frames.
 */
public final class Scheduler {
  private static final double TOLERANCE = 1e-9;

  private final double[] levels;
  private final PowerModel power;
  private final double ratio;
  private final int hold;

  /** Whether a change to the next level is allowed even if it exceeds the ratio. */
  private final boolean stepped;

  private Scheduler(double[] levels, PowerModel power, double ratio, int hold, boolean stepped) {
    this.stepped = stepped;
    this.levels = levels;
    this.power = power;
    this.ratio = Checks.real("the step ratio", ratio, 0, 1e9);
    this.hold = Checks.range("the hold", hold, 1, Integer.MAX_VALUE);
  }

  /**
   * Returns a scheduler for any list of backlight levels.
   *
   * @param levels the display's backlights: 1 to 4096 rising values from 0 to 1
   * @param power the display's power at each backlight
   * @return a scheduler without limits on steps and holds
   * @throws IllegalArgumentException if a level or their number is out of range, or they do not
   *     rise
   */
  public static Scheduler of(double[] levels, PowerModel power) {
    double[] copy = levels.clone();
    Checks.range("the number of levels", copy.length, 1, 4096);
    for (int i = 0; i < copy.length; i++) {
      Checks.real("a level", copy[i], 0, 1);
      if (i > 0 && copy[i] <= copy[i - 1]) {
        throw new IllegalArgumentException("the levels must rise");
      }
    }
    return new Scheduler(copy, power, 1e9, 1, false);
  }

  /**
   * Returns a scheduler for a display and a video with any frame times.
   *
   * @param display the panel's levels, power and limits
   * @param frameMicros the frames' presentation times in microseconds, which must not fall
   * @return a scheduler whose hold keeps the display's interval even where the frames are closest
   *     together
   */
  public static Scheduler forDisplay(DisplayProfile display, long[] frameMicros) {
    // One microsecond less, because the frames' times are rounded.
    long interval = 1000L * display.limits().intervalMillis() - 1;
    int hold = 1;
    for (int frame = 0; frame + hold < frameMicros.length; frame++) {
      while (frame + hold < frameMicros.length
          && frameMicros[frame + hold] - frameMicros[frame] < interval) {
        hold++;
      }
    }
    return forDisplay(display, 0).withHold(hold);
  }

  /**
   * Returns a scheduler for a display and a video with a constant frame rate. A display with steps
   * may always move by one, or a coarse one could never change.
   *
   * @param display the panel's levels, power and limits
   * @param framesPerSecond 0 to 10<sup>9</sup>
   * @return a scheduler on up to 256 of the display's levels
   * @throws IllegalArgumentException if the frame rate is out of range
   */
  public static Scheduler forDisplay(DisplayProfile display, double framesPerSecond) {
    int steps = display.steps() == 0 ? 256 : Math.min(256, display.steps());
    double[] levels =
        IntStream.rangeClosed(1, steps)
            .mapToDouble(k -> display.available((double) k / steps))
            .distinct()
            .toArray();
    // The display's limit is on the clip level. As a share of the backlight, a step down is smaller
    // than a step up, so the step down sets the ratio.
    double ratio =
        1
            - Math.pow(
                Math.max(0, 1 - display.limits().variation() / 2048.0),
                backlightExponent(display, levels));
    double frames =
        display.limits().intervalMillis()
            * Checks.real("the frame rate", framesPerSecond, 0, 1e9)
            / 1000;
    int hold = (int) Math.max(1, Math.ceil(frames - 1e-6));
    return new Scheduler(levels, display.power(), ratio, hold, display.steps() != 0);
  }

  /**
   * Returns the exponent from clip level to backlight. With a response table the exponent varies,
   * and the smallest is returned.
   */
  private static double backlightExponent(DisplayProfile display, double[] levels) {
    if (!display.response().isPresent()) {
      return display.gamma() / display.responseExponent();
    }
    return IntStream.range(1, levels.length)
        .mapToDouble(
            i ->
                Math.log(levels[i] / levels[i - 1])
                    / Math.log(display.clipLevelAt(levels[i]) / display.clipLevelAt(levels[i - 1])))
        .min()
        .orElse(display.gamma());
  }

  /**
   * Sets the largest change. It then holds strictly, even where one of the display's steps is
   * larger.
   *
   * @param ratio a share of the backlight before the change, 0 to 10<sup>9</sup>
   * @return a copy with this ratio
   * @throws IllegalArgumentException if the ratio is out of range
   */
  public Scheduler withRatio(double ratio) {
    return new Scheduler(levels, power, ratio, hold, false);
  }

  /**
   * Sets the least number of frames between two changes.
   *
   * @param frames at least 1
   * @return a copy with this hold
   * @throws IllegalArgumentException if the number is under 1
   */
  public Scheduler withHold(int frames) {
    return new Scheduler(levels, power, ratio, frames, stepped);
  }

  /** {@return the largest change, as a share of the backlight before it} */
  public double ratio() {
    return ratio;
  }

  /** {@return the least number of frames between two changes} */
  public int hold() {
    return hold;
  }

  /**
   * Computes the schedule of least energy.
   *
   * @param floors for each frame, the lowest backlight that it may have, from 0 to the highest
   *     level
   * @return each frame's backlight, which is one of the levels
   * @throws IllegalArgumentException if a floor is out of range
   */
  public double[] schedule(double[] floors) {
    int[] lowest = new int[floors.length];
    Arrays.setAll(
        lowest,
        frame ->
            firstAtLeast(
                Checks.real("a floor", floors[frame], 0, levels[levels.length - 1] + TOLERANCE)));
    // For each level, the range of levels from which one change can reach it.
    int[] firstBefore = new int[levels.length];
    int[] lastBefore = new int[levels.length];
    for (int level = 0, last = 0; level < levels.length; level++) {
      firstBefore[level] = firstAtLeast(levels[level] / (1 + ratio));
      while (last + 1 < levels.length
          && levels[last + 1] * (1 - ratio) <= levels[level] + TOLERANCE) {
        last++;
      }
      lastBefore[level] = last;
      if (stepped) {
        firstBefore[level] = Math.min(firstBefore[level], Math.max(0, level - 1));
        lastBefore[level] = Math.max(last, Math.min(levels.length - 1, level + 1));
      }
    }
    double[] costs = Arrays.stream(levels).map(power::milliwatts).toArray();
    int[] chosen =
        floors.length == 0
            ? lowest
            : new LeastEnergySolver(lowest, costs, firstBefore, lastBefore, hold).solve();
    return Arrays.stream(chosen).mapToDouble(level -> levels[level]).toArray();
  }

  private int firstAtLeast(double backlight) {
    int found = Arrays.binarySearch(levels, backlight - TOLERANCE);
    return Math.min(levels.length - 1, found >= 0 ? found : -found - 1);
  }
}

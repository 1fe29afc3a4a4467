package org.greenmetadata;

import org.greenmetadata.internal.Checks;

/**
 * How fast a backlight may change without visible flicker. The limit on the size of a change is
 * stated for the clip level: the highest 8-bit pixel value that the dimmed backlight can still
 * show. Immutable.
 *
 * @param intervalMillis the least time between two changes in milliseconds, 0 to 65535
 * @param variation the largest relative change of the clip level in one step, in units of 1/2048, 0
 *     to 65535
 */
public record DisplayLimits(int intervalMillis, int variation) {
  /** 30 ms and 31/2048, which is about 1.5 %. */
  public static final DisplayLimits DEFAULT = new DisplayLimits(30, 31);

  /**
   * Creates the limits.
   *
   * @param intervalMillis in milliseconds, 0 to 65535
   * @param variation in units of 1/2048, 0 to 65535
   * @throws IllegalArgumentException if a value is out of range
   */
  public DisplayLimits {
    Checks.range("interval", intervalMillis, 0, 0xFFFF);
    Checks.range("variation", variation, 0, 0xFFFF);
  }
}

package org.greenmetadata;

import org.greenmetadata.internal.Checks;

/**
 * How fast a backlight may change without flicker. Immutable.
 *
 * @param intervalMillis the least time between two changes in milliseconds, 0 to 65535
 * @param variation the largest relative change of the clip level in 1/2048, 0 to 65535
 */
public record DisplayLimits(int intervalMillis, int variation) {
  /** 30 ms and 31/2048, which is about 1.5 %. */
  public static final DisplayLimits DEFAULT = new DisplayLimits(30, 31);

  /** Checks the ranges. */
  public DisplayLimits {
    Checks.range("interval", intervalMillis, 0, 0xFFFF);
    Checks.range("variation", variation, 0, 0xFFFF);
  }
}

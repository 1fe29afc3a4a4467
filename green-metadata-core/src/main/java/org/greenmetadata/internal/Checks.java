package org.greenmetadata.internal;

/** Range checks whose messages quote the bad value. */
public final class Checks {
  private Checks() {}

  public static int range(String name, int value, int min, int max) {
    range(name, (long) value, min, max);
    return value;
  }

  public static long range(String name, long value, long min, long max) {
    if (value < min || value > max) {
      throw new IllegalArgumentException(
          name + " must be " + min + " to " + max + ", not " + value);
    }
    return value;
  }

  /** Also refuses NaN. */
  public static double real(String name, double value, double min, double max) {
    if (!(value >= min && value <= max)) {
      throw new IllegalArgumentException(
          name
              + " must be "
              + Text.number(min)
              + " to "
              + Text.number(max)
              + ", not "
              + Text.number(value));
    }
    return value;
  }
}

package org.greenmetadata.internal;

/**
 * Argument checks that return the value, or throw an {@link IllegalArgumentException} that quotes
 * it. Both bounds are inclusive.
 */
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

  /** Checks a floating-point value. NaN is out of every range. */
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

package org.greenmetadata.cli;

import java.math.BigDecimal;
import java.util.function.Supplier;

/** A command line that is wrong whatever the files hold. It ends the command with exit code 2. */
final class BadUsage extends RuntimeException {
  private static final long serialVersionUID = 1L;

  BadUsage(String message) {
    super(message);
  }

  /** Calls the library with an option's value, and reports a value that it refuses as bad usage. */
  static <T> T checking(Supplier<T> value) {
    try {
      return value.get();
    } catch (IllegalArgumentException e) {
      throw new BadUsage(String.valueOf(e.getMessage()));
    }
  }

  static double inRange(String option, double value, double min, double max) {
    if (!(value >= min && value <= max)) {
      throw new BadUsage(
          option + " must be " + plain(min) + " to " + plain(max) + ", not " + plain(value));
    }
    return value;
  }

  private static String plain(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }
}

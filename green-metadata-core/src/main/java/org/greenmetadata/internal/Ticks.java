package org.greenmetadata.internal;

import java.math.BigInteger;

/**
 * Converts times between timescales, without overflow. A timescale is a number of ticks a second.
 */
public final class Ticks {
  public static final long MICROS = 1_000_000;

  /**
   * How much earlier than the true time a player may report a frame, after rounding to microseconds
   * and to a 90 kHz clock. Look-ups add this, or they would be a frame late.
   */
  public static final long ROUNDING_MICROS = 20;

  private static final long MAX_SECONDS = 1L << 36;
  private static final long MAX_TICKS = 1L << 61;

  private Ticks() {}

  /** Refuses times so large that arithmetic on them would overflow. */
  public static long check(long time, long timescale) {
    if (time > MAX_TICKS || time < -MAX_TICKS || Math.abs(time / timescale) > MAX_SECONDS) {
      throw new IllegalArgumentException("the time " + time + " is out of range");
    }
    return time;
  }

  /**
   * Converts a time from one timescale to another, rounding to nearest. A result too large for a
   * long saturates, far beyond what {@link #check} allows.
   */
  public static long rescale(long time, long from, long to) {
    return scale(time, from, to, from / 2);
  }

  public static long rescaleDown(long time, long from, long to) {
    return scale(time, from, to, 0);
  }

  public static long rescaleUp(long time, long from, long to) {
    return scale(time, from, to, from - 1);
  }

  public static long toMicros(long time, long timescale) {
    return rescale(time, timescale, MICROS);
  }

  public static double toSeconds(long time, long timescale) {
    return (double) time / timescale;
  }

  private static long scale(long time, long from, long to, long bias) {
    if (from == to) {
      return time;
    }
    if (Math.abs((double) time * to) < MAX_TICKS) {
      return Math.floorDiv(time * to + bias, from);
    }
    BigInteger divisor = BigInteger.valueOf(from);
    BigInteger scaled =
        BigInteger.valueOf(time).multiply(BigInteger.valueOf(to)).add(BigInteger.valueOf(bias));
    BigInteger result = scaled.subtract(scaled.mod(divisor)).divide(divisor);
    return result.bitLength() > 62 ? result.signum() * (2 * MAX_TICKS - 1) : result.longValue();
  }
}

package org.greenmetadata.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Estimates how much power a change of the screen costs, from the readings of a battery's gauge.
 * The caller switches between states, such as two backlights, and notes the readings. The
 * least-squares fit allows for a base load that drifts, and for a gauge that averages or reports
 * late. Immutable.
 */
public final class PowerFit {
  /**
   * A value at a time: either the state from then on, or a reading.
   *
   * @param seconds the time on any steady clock
   * @param value the state, 0 to 1, or the power in watts
   */
  public record Point(double seconds, double value) {}

  private record Candidate(PowerFit fit, double residual) {}

  private static final double LONGEST_LAG_SECONDS = 100;

  private final double slope;
  private final double error;
  private final double total;
  private final double lag;

  private PowerFit(double slope, double error, double total, double lag) {
    this.slope = slope;
    this.error = error;
    this.total = total;
    this.lag = lag;
  }

  /**
   * Fits the readings.
   *
   * @param states each change of state, in order of time: the share of the full light, or 0 and 1
   *     for any two states. The first state also holds before its time.
   * @param readings the gauge's watts, at most one for each update of the gauge
   * @param period the seconds between the gauge's updates; a reading may be that old
   * @return the fit, whose values are NaN if the readings have seen only one state
   * @throws IllegalArgumentException if there is no state
   */
  public static PowerFit of(List<Point> states, List<Point> readings, double period) {
    if (states.isEmpty()) {
      throw new IllegalArgumentException("there is no state to fit the readings to");
    }
    List<Candidate> candidates = new ArrayList<>();
    for (double lag = 1e-3; lag < LONGEST_LAG_SECONDS; lag = Math.max(0.5, 1.05 * lag)) {
      for (int quarters = 0; quarters <= 4; quarters++) {
        candidates.add(withLag(states, readings, lag, period * quarters / 4));
      }
    }
    Candidate best = Collections.min(candidates, Comparator.comparingDouble(Candidate::residual));
    // A longer lag with a steeper slope may fit nearly as well, which is part of the error.
    double nearlyAsGood = best.residual() * (1 + 1.0 / Math.max(1, readings.size() - 5));
    double error =
        candidates.stream()
            .filter(other -> other.residual() <= nearlyAsGood)
            .mapToDouble(
                other -> Math.hypot(other.fit().error(), other.fit().slope() - best.fit().slope()))
            .max()
            .orElse(Double.NaN);
    return new PowerFit(best.fit().slope(), error, best.fit().total(), best.fit().lag());
  }

  /** {@return the watts that state 1 draws more than state 0} */
  public double slope() {
    return slope;
  }

  /** {@return the standard error of {@link #slope}, in watts} */
  public double error() {
    return error;
  }

  /** {@return the watts that the whole device draws in state 1} */
  public double total() {
    return total;
  }

  /** {@return the time constant, in seconds, with which the gauge follows a change} */
  public double lag() {
    return lag;
  }

  /**
   * Fits a line for a gauge with this time constant, whose readings are {@code age} seconds old.
   */
  private static Candidate withLag(
      List<Point> states, List<Point> readings, double lag, double age) {
    double[] times = readings.stream().mapToDouble(Point::seconds).toArray();
    double[] seen = Arrays.stream(times).map(time -> lagged(states, time - age, lag)).toArray();
    double[] watts = readings.stream().mapToDouble(Point::value).toArray();
    double[] x = withoutDrift(seen, times);
    double[] y = withoutDrift(watts, times);
    double slope = dot(x, y) / dot(x, x);
    double residual = Math.max(0, dot(y, y) - slope * dot(x, y));
    double error = Math.sqrt(residual / Math.max(1, times.length - 4) / dot(x, x));
    return new Candidate(
        new PowerFit(slope, error, mean(watts) + slope * (1 - mean(seen)), lag), residual);
  }

  /** Returns the state at a time after a low-pass filter with the gauge's time constant. */
  private static double lagged(List<Point> states, double time, double lag) {
    double value = states.get(0).value();
    for (int i = 1; i < states.size() && states.get(i).seconds() < time; i++) {
      value +=
          (states.get(i).value() - states.get(i - 1).value())
              * (1 - Math.exp((states.get(i).seconds() - time) / lag));
    }
    return value;
  }

  /** Subtracts the values' linear trend over time. */
  private static double[] withoutDrift(double[] values, double[] times) {
    double[] v = centred(values);
    double[] t = centred(times);
    double drift = dot(v, t) / dot(t, t);
    Arrays.setAll(v, i -> v[i] - drift * t[i]);
    return v;
  }

  private static double[] centred(double[] values) {
    double mean = mean(values);
    return Arrays.stream(values).map(value -> value - mean).toArray();
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).average().orElse(0);
  }

  private static double dot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
  }
}

package org.greenmetadata.mpv;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Fits a gauge's readings to the light: a slope, a base that drifts, and the lag of a gauge that
 * averages.
 *
 * @param slope watts at the full light
 * @param error the slope's standard error
 * @param total watts of the whole laptop at the full light
 * @param lag the gauge's time constant in seconds
 */
record PowerFit(double slope, double error, double total, double lag) {
  /** The light, 0 to 1, from a time on; or a reading in watts at a time. */
  record Point(double seconds, double value) {}

  private record Candidate(PowerFit fit, double residual) {}

  /** A reading may be up to one period of the gauge old, so its age is fitted too. */
  static PowerFit of(List<Point> lights, List<Point> readings, double period) {
    List<Candidate> candidates =
        DoubleStream.concat(
                DoubleStream.of(1e-3),
                DoubleStream.iterate(0.5, lag -> lag < 100, lag -> 1.05 * lag))
            .boxed()
            .flatMap(
                lag ->
                    DoubleStream.of(0, 0.25, 0.5, 0.75, 1)
                        .mapToObj(age -> withLag(lights, readings, lag, age * period)))
            .toList();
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

  private static Candidate withLag(
      List<Point> lights, List<Point> readings, double lag, double age) {
    double[] times = readings.stream().mapToDouble(Point::seconds).toArray();
    double[] seen = Arrays.stream(times).map(time -> lagged(lights, time - age, lag)).toArray();
    double[] watts = readings.stream().mapToDouble(Point::value).toArray();
    double[] x = withoutDrift(seen, times);
    double[] y = withoutDrift(watts, times);
    double slope = dot(x, y) / dot(x, x);
    double residual = Math.max(0, dot(y, y) - slope * dot(x, y));
    double error = Math.sqrt(residual / Math.max(1, times.length - 4) / dot(x, x));
    return new Candidate(
        new PowerFit(slope, error, mean(watts) + slope * (1 - mean(seen)), lag), residual);
  }

  /** Returns the light as a gauge sees it that follows each change with a time constant. */
  private static double lagged(List<Point> lights, double time, double lag) {
    double value = lights.get(0).value();
    for (int i = 1; i < lights.size() && lights.get(i).seconds() < time; i++) {
      value +=
          (lights.get(i).value() - lights.get(i - 1).value())
              * (1 - Math.exp((lights.get(i).seconds() - time) / lag));
    }
    return value;
  }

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

package org.greenmetadata.schedule;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.greenmetadata.display.PowerModel;

/** The schedulers of Lin et al. and Liu et al., as their papers have them. Frames count from 1. */
final class PaperSchedulers {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final double[] floors;
  private final double[] levels;
  private final PowerModel power;
  private final double r;
  private final int d;
  private final int n;
  private final Map<List<Number>, Double> table = new HashMap<>();

  PaperSchedulers(double[] floors, double[] levels, PowerModel power, double r, int d) {
    this.floors = floors;
    this.levels = levels;
    this.power = power;
    this.r = r;
    this.d = d;
    this.n = floors.length;
  }

  private double c(int i) {
    return i < 1 || i > n ? 0 : minLv(floors[i - 1]);
  }

  private double maxC(int after, int last) {
    return IntStream.rangeClosed(after + 1, last).mapToDouble(this::c).max().orElse(0);
  }

  private double minLv(double x) {
    return Arrays.stream(levels).filter(b -> b >= x - 1e-9).findFirst().orElseThrow();
  }

  private int numFm(int i, int j) {
    return Math.max(0, Math.min(i, n)) - Math.max(0, Math.min(j, n));
  }

  double linAlgorithm1() {
    double[] sigma = IntStream.rangeClosed(0, n).mapToDouble(this::c).toArray();
    Set<Integer> q = IntStream.rangeClosed(1, n).boxed().collect(Collectors.toSet());
    while (!q.isEmpty()) {
      int i = Collections.max(q, Comparator.comparingDouble(frame -> sigma[frame]));
      q.remove(i);
      if (q.contains(i - 1)) {
        sigma[i - 1] = Math.max(sigma[i - 1], minLv(sigma[i] / (1 + r)));
      }
      if (q.contains(i + 1)) {
        sigma[i + 1] = Math.max(sigma[i + 1], minLv(sigma[i] * (1 - r)));
      }
    }
    return Arrays.stream(sigma).skip(1).map(power::milliwatts).sum();
  }

  double linAlgorithm2() {
    double[] e = new double[n + d + 1];
    for (int i = 1; i <= n + d; i++) {
      e[i] = i <= d ? numFm(i, 0) * power.milliwatts(maxC(0, i)) : INFINITY;
      for (int j = Math.max(1, i - 2 * d); j <= i - d; j++) {
        e[i] = Math.min(e[i], e[j] + numFm(i, j) * power.milliwatts(maxC(j, i)));
      }
    }
    return e[n + d];
  }

  double linAlgorithm3() {
    return equation2(-d, n + d, 0, 0);
  }

  private double equation2(int s, int t, double first, double last) {
    if (t < s + d) {
      return t == s ? 0 : INFINITY;
    }
    List<Number> key = List.of(s, t, first, last);
    if (!table.containsKey(key)) {
      IntToDoubleFunction need =
          k -> Math.max(c(k), Math.max(k == s + 1 ? first : 0, k == t ? last : 0));
      int h =
          IntStream.rangeClosed(s + 1, t)
              .boxed()
              .max(Comparator.comparingDouble(need::applyAsDouble))
              .orElseThrow();
      double b = minLv(need.applyAsDouble(h));
      double least = INFINITY;
      for (int j = Math.max(s, h - 2 * d); j < h; j++) {
        for (int i = Math.max(h, j + d); i <= Math.min(h + 2 * d, t); i++) {
          least =
              Math.min(
                  least,
                  equation2(s, j, first, minLv(b / (1 + r)))
                      + numFm(i, j) * power.milliwatts(b)
                      + equation2(i, t, minLv(b * (1 - r)), last));
        }
      }
      table.put(key, least);
    }
    return table.get(key);
  }

  /** Figure 2, with the step that its backtracking lacks. It assumes linear power. */
  double[] cadFigure2(int longest) {
    double[][] best = new double[n + 1][levels.length];
    int[][][] history = new int[n + 1][levels.length][];
    for (int t = 1; t <= n; t++) {
      Arrays.fill(best[t], INFINITY);
      for (int before = Math.max(0, t - longest); before <= t - d; before++) {
        for (int b = 0; b < levels.length; b++) {
          for (int previous = 0;
              previous < levels.length && levels[b] >= maxC(before, t);
              previous++) {
            double sum = levels[b] * (t - before) + best[before][previous];
            if (Math.abs(levels[b] - levels[previous]) <= r * levels[previous] + 1e-9
                && sum < best[t][b]) {
              best[t][b] = sum;
              history[t][b] = new int[] {before, previous};
            }
          }
        }
      }
    }
    double[] output = new double[n];
    int b =
        IntStream.range(0, levels.length)
            .boxed()
            .min(Comparator.comparingDouble(k -> best[n][k]))
            .orElseThrow();
    for (int t = n; t > 0; ) {
      int[] step = history[t][b];
      Arrays.fill(output, step[0], t, levels[b]);
      t = step[0];
      b = step[1];
    }
    return output;
  }
}

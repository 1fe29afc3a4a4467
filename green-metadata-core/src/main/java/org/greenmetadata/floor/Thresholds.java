package org.greenmetadata.floor;

import org.greenmetadata.internal.Checks;

/** Checks and copies the quality thresholds that a {@link FloorMeasure} is given. */
final class Thresholds {
  private Thresholds() {}

  static double[] copyOf(String name, double[] thresholds, double max) {
    Checks.range("the number of thresholds", thresholds.length, 1, 256);
    for (double threshold : thresholds) {
      Checks.real(name, threshold, 0, max);
    }
    return thresholds.clone();
  }
}

package org.greenmetadata.generate;

import java.util.Arrays;

/** One frame's clip levels and window for one variant. */
final class PlannedValues {
  /** Of levels 0 to N. */
  final int[] clipLevels;

  int lower;
  int upper;

  PlannedValues(int[] clipLevels, int lower, int upper) {
    this.clipLevels = clipLevels;
    this.lower = lower;
    this.upper = upper;
  }

  /** A lower bound of 0 means the window (0, x), so a wider one is written from 1. */
  int writtenLower() {
    return lower == 0 && upper != clipLevels[clipLevels.length - 1] ? 1 : lower;
  }

  boolean isWrittenLike(PlannedValues other) {
    return writtenLower() == other.writtenLower()
        && upper == other.upper
        && Arrays.equals(clipLevels, other.clipLevels);
  }
}

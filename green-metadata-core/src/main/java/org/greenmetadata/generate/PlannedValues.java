package org.greenmetadata.generate;

import java.util.Arrays;

/** The smoothed clip levels and contrast window that one frame gets in one variant. */
final class PlannedValues {
  /** The clip levels of quality levels 0 to N. */
  final int[] clipLevels;

  int lower;
  int upper;

  PlannedValues(int[] clipLevels, int lower, int upper) {
    this.clipLevels = clipLevels;
    this.lower = lower;
    this.upper = upper;
  }

  /**
   * Returns the lower bound for the wire. There, 0 means the window from 0 to the lowest clip
   * level, so a wider window that starts at 0 is written as starting at 1.
   */
  int writtenLower() {
    return lower == 0 && upper != clipLevels[clipLevels.length - 1] ? 1 : lower;
  }

  boolean encodesSameAs(PlannedValues other) {
    return writtenLower() == other.writtenLower()
        && upper == other.upper
        && Arrays.equals(clipLevels, other.clipLevels);
  }
}

package org.greenmetadata.generate;

/**
 * Finds the contrast window for a histogram: the range of pixel values that holds the most values
 * for its width, and so is best to stretch from black to white. This is Algorithm 1 of Fernandes et
 * al.
 */
final class ContrastSearch {
  record Window(int lower, int upper) {}

  private ContrastSearch() {}

  /**
   * Returns the densest window that is at least {@code clipLevel} wide; of equally dense ones, the
   * first. If no such window holds any value, returns (0, clipLevel).
   */
  static Window find(long[] counts, int clipLevel) {
    long[] cumulative = counts.clone();
    for (int value = 1; value < 256; value++) {
      cumulative[value] += cumulative[value - 1];
    }
    int bestLower = 0;
    int bestWidth = clipLevel;
    long bestCount = 0;
    // A window of twice the least width splits into two, and one of them is at least as dense.
    for (int width = clipLevel; width < Math.min(255, 2 * clipLevel); width++) {
      long toBeat = bestCount * width / bestWidth;
      for (int lower = 0; lower + width < 255; lower++) {
        long count = cumulative[lower + width] - cumulative[lower];
        if (count > toBeat) {
          toBeat = count;
          bestCount = count;
          bestLower = lower;
          bestWidth = width;
        }
      }
    }
    return new Window(bestLower, bestLower + bestWidth);
  }
}

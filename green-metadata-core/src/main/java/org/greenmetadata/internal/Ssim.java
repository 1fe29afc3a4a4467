package org.greenmetadata.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Computes SSIM, the mean structural similarity of Wang et al., over windows of 8 x 8 values every
 * 4 pixels. A picture smaller than that is one window.
 */
public final class Ssim {
  private static final double C1 = 0.01 * 255 * 0.01 * 255;
  private static final double C2 = 0.03 * 255 * 0.03 * 255;
  private static final float[] TWICE_SCALE = new float[256];
  private static final float[] ONE_PLUS_SQUARE = new float[256];

  static {
    for (int level = 0; level < 256; level++) {
      float scale = level / 255f;
      TWICE_SCALE[level] = 2 * scale;
      ONE_PLUS_SQUARE[level] = 1 + scale * scale;
    }
  }

  /** A picture's 8-bit values, row by row. */
  public interface Rows {
    void read(int row, int[] out);
  }

  private interface WindowVisitor {
    void visit(double meanA, double meanB, double varianceSum, double covariance);
  }

  private Ssim() {}

  /** Returns the SSIM of two pictures of the same size; 1 if they are equal. */
  public static double between(int width, int height, Rows a, Rows b) {
    double[] sum = {0};
    int windows =
        forEachWindow(
            width,
            height,
            a,
            b,
            (meanA, meanB, varianceSum, covariance) ->
                sum[0] +=
                    (2 * meanA * meanB + C1)
                        * (2 * covariance + C2)
                        / ((meanA * meanA + meanB * meanB + C1) * (varianceSum + C2)));
    return sum[0] / windows;
  }

  /**
   * Returns, for each x from 0 to 255, the SSIM between a picture and the picture times x / 255.
   * Scaling changes a window's mean and variance in closed form, so the pixels are read only once.
   */
  public static double[] ofDimming(int width, int height, Rows picture) {
    double[] total = new double[256];
    float[] batch = new float[256];
    int[] batched = {0};
    int windows =
        forEachWindow(
            width,
            height,
            picture,
            null,
            (mean, sameMean, varianceSum, variance) -> {
              addAllScales(batch, (float) (mean * mean), (float) variance);
              if (++batched[0] % 256 == 0) {
                drain(batch, total);
              }
            });
    drain(batch, total);
    Arrays.setAll(total, level -> total[level] / windows);
    return total;
  }

  /**
   * Adds one window's SSIM at each of the 256 scales. The loop runs over floats so that the JIT
   * vectorises it.
   */
  private static void addAllScales(float[] sums, float meanSquared, float variance) {
    float c1 = (float) C1;
    float c2 = (float) C2;
    for (int level = 0; level < 256; level++) {
      float twice = TWICE_SCALE[level];
      float square = ONE_PLUS_SQUARE[level];
      sums[level] +=
          (twice * meanSquared + c1)
              * (twice * variance + c2)
              / ((square * meanSquared + c1) * (square * variance + c2));
    }
  }

  /** Moves the float sums into doubles, before they grow large enough to lose precision. */
  private static void drain(float[] batch, double[] total) {
    for (int level = 0; level < 256; level++) {
      total[level] += batch[level];
      batch[level] = 0;
    }
  }

  /**
   * Visits every window, and returns their number. Pixels are summed in cells of 4 x 4, and a
   * window is two by two cells. If {@code b} is null, {@code a} is compared with itself.
   */
  private static int forEachWindow(
      int width, int height, Rows a, @Nullable Rows b, WindowVisitor visitor) {
    boolean tiny = width < 8 || height < 8;
    int cellWidth = tiny ? width : 4;
    int cellHeight = tiny ? height : 4;
    int[] rowA = new int[width];
    int[] rowB = b == null ? rowA : new int[width];
    long[][] above = new long[width / cellWidth][4];
    long[][] cells = new long[above.length][4];
    int windows = 0;
    for (int y = 0; y < height / cellHeight * cellHeight; y++) {
      a.read(y, rowA);
      if (b != null) {
        b.read(y, rowB);
      }
      addRow(cells, cellWidth, rowA, rowB);
      if ((y + 1) % cellHeight != 0) {
        continue;
      }
      if (tiny) {
        visit(visitor, cells[0], width * height);
        return 1;
      }
      long[] window = new long[4];
      for (int x = 0; y >= 4 && x + 1 < cells.length; x++, windows++) {
        for (int i = 0; i < 4; i++) {
          window[i] = above[x][i] + above[x + 1][i] + cells[x][i] + cells[x + 1][i];
        }
        visit(visitor, window, 64);
      }
      long[][] reused = above;
      above = cells;
      cells = reused;
      for (long[] cell : cells) {
        Arrays.fill(cell, 0);
      }
    }
    return windows;
  }

  private static void addRow(long[][] cells, int cellWidth, int[] rowA, int[] rowB) {
    for (int cell = 0; cell < cells.length; cell++) {
      long[] sums = cells[cell];
      for (int x = cell * cellWidth; x < (cell + 1) * cellWidth; x++) {
        long a = rowA[x];
        long b = rowB[x];
        sums[0] += a;
        sums[1] += b;
        sums[2] += a * a + b * b;
        sums[3] += a * b;
      }
    }
  }

  private static void visit(WindowVisitor visitor, long[] sums, int count) {
    double share = 1.0 / count;
    double meanA = sums[0] * share;
    double meanB = sums[1] * share;
    double unbiased = count / Math.max(1.0, count - 1);
    visitor.visit(
        meanA,
        meanB,
        (sums[2] * share - meanA * meanA - meanB * meanB) * unbiased,
        (sums[3] * share - meanA * meanB) * unbiased);
  }
}

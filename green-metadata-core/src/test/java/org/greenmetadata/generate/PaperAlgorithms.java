package org.greenmetadata.generate;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.greenmetadata.picture.Histogram;

/**
 * The PSNR formula (Expression 8), the window search (Algorithm 1) and the smoothing (Algorithm 2)
 * of Fernandes et al., written as the paper has them, to test the generator against.
 */
final class PaperAlgorithms {
  private PaperAlgorithms() {}

  static double expression8(List<Histogram> frames, int x) {
    double values = 0;
    double error = 0;
    for (Histogram frame : frames) {
      values += (double) frame.total();
      for (int l = x + 1; l <= 255; l++) {
        error += frame.count(l) * Math.pow(l - x, 2);
      }
    }
    return 10 * Math.log10(255.0 * 255 * values / error);
  }

  /** Algorithm 1, searching in steps of one 8-bit value. */
  static int[] getContrastMetadata(int s, long[] cdf) {
    double maxEnhancement = 0;
    int[] best = {0, s};
    for (int dr = s; dr < 255; dr++) {
      for (int l = 0; l < 255 - dr; l++) {
        int u = l + dr;
        double enhancement = (double) (cdf[u] - cdf[l]) / (u - l);
        if (enhancement > maxEnhancement) {
          maxEnhancement = enhancement;
          best = new int[] {l, u};
        }
      }
    }
    return best;
  }

  /** Algorithm 2. {@code raise} is the identity in the paper, and rounds up for whole numbers. */
  static void smoothTemporally(double[] metaVec, double delta, int m, DoubleUnaryOperator raise) {
    if (m == 0) {
      return;
    }
    double cur = metaVec[m];
    double prev = metaVec[m - 1];
    if (Math.abs((cur - prev) / prev) > delta) {
      if (cur < prev) {
        metaVec[m] = raise.applyAsDouble(prev * (1 - delta));
      } else {
        metaVec[m - 1] = raise.applyAsDouble(cur / (1 + delta));
        smoothTemporally(metaVec, delta, m - 1, raise);
      }
    }
  }

  static double[] smoothBsfs(double[] floors, double delta, DoubleUnaryOperator raise) {
    double[] x = floors.clone();
    for (int m = 1; m < x.length; m++) {
      smoothTemporally(x, delta, m, raise);
    }
    return x;
  }
}

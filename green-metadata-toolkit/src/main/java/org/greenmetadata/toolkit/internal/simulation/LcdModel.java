package org.greenmetadata.toolkit.internal.simulation;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.internal.Ssim;
import org.greenmetadata.picture.Histogram;

/**
 * What an LCD shows (Ruggiero et al., 5.3): light is transmittance times the backlight's response.
 * It is expressed as the 8-bit value that would give the same light under the full backlight.
 */
final class LcdModel {
  private static final int DELTA_E_PIXELS = 20_000;

  private final double gamma;

  /**
   * For each pixel value, the value that would look the same under the full backlight, 0 to 255.
   */
  private final double[] shown = new double[256];

  /** For each pixel value, the linear light that the display emits, 0 to 1. */
  private final double[] light = new double[256];

  LcdModel(DisplayProfile display, double backlight, DoubleUnaryOperator pixelCurve) {
    gamma = display.gamma();
    double clipLevel = display.clipLevelAt(backlight);
    Arrays.setAll(
        shown,
        value -> clipLevel * Math.max(0, Math.min(1, pixelCurve.applyAsDouble(value / 255.0))));
    Arrays.setAll(light, value -> Math.pow(shown[value] / 255, gamma));
  }

  double meanSquaredError(Histogram histogram) {
    double error = 0;
    for (int value = 0; value < 256; value++) {
      error += histogram.count(value) * (shown[value] - value) * (shown[value] - value);
    }
    return error / histogram.total();
  }

  /** Returns the SSIM between the luma of a picture and that of what is shown. */
  double ssim(int[][] rgb) {
    double[] unchanged = IntStream.range(0, 256).asDoubleStream().toArray();
    return Ssim.between(
        rgb[0].length,
        rgb.length,
        (row, out) -> luma(rgb[row], unchanged, out),
        (row, out) -> luma(rgb[row], shown, out));
  }

  /** Returns the mean CIE 1976 colour difference, over evenly spaced pixels. */
  double deltaE(int[][] rgb) {
    double[] original =
        IntStream.range(0, 256).mapToDouble(value -> Math.pow(value / 255.0, gamma)).toArray();
    int step = (int) Math.max(1, Math.sqrt((double) rgb.length * rgb[0].length / DELTA_E_PIXELS));
    double sum = 0;
    int count = 0;
    for (int y = 0; y < rgb.length; y += step) {
      for (int x = 0; x < rgb[y].length; x += step, count++) {
        double[] a = lab(rgb[y][x], original);
        double[] b = lab(rgb[y][x], light);
        sum +=
            Math.sqrt(
                (a[0] - b[0]) * (a[0] - b[0])
                    + (a[1] - b[1]) * (a[1] - b[1])
                    + (a[2] - b[2]) * (a[2] - b[2]));
      }
    }
    return sum / count;
  }

  private static void luma(int[] rgb, double[] values, int[] out) {
    for (int x = 0; x < rgb.length; x++) {
      out[x] =
          (int)
              (0.2126 * values[rgb[x] >> 16]
                  + 0.7152 * values[(rgb[x] >> 8) & 0xFF]
                  + 0.0722 * values[rgb[x] & 0xFF]
                  + 0.5);
    }
  }

  /**
   * Converts a pixel to CIE L*a*b*, with BT.709 primaries and the display's full white (D65) as the
   * reference.
   */
  static double[] lab(int rgb, double[] light) {
    double r = light[rgb >> 16];
    double g = light[(rgb >> 8) & 0xFF];
    double b = light[rgb & 0xFF];
    double x = compress((0.4124 * r + 0.3576 * g + 0.1805 * b) / 0.9505);
    double y = compress(0.2126 * r + 0.7152 * g + 0.0722 * b);
    double z = compress((0.0193 * r + 0.1192 * g + 0.9505 * b) / 1.089);
    return new double[] {116 * y - 16, 500 * (x - y), 200 * (y - z)};
  }

  private static double compress(double share) {
    return share > 216 / 24389.0 ? Math.cbrt(share) : (24389 / 27.0 * share + 16) / 116;
  }
}

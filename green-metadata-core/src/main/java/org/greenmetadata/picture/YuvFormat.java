package org.greenmetadata.picture;

import java.util.Objects;
import org.greenmetadata.internal.Checks;

/**
 * How to read Y, U and V values. Immutable.
 *
 * @param subsampling how many pixels share a U and V value
 * @param bitDepth 8 to 12. Above 8 a value takes two bytes, little-endian.
 * @param matrix the conversion to RGB
 * @param range which code values are black and white
 */
public record YuvFormat(Subsampling subsampling, int bitDepth, Matrix matrix, Range range) {
  /** Checks the depth. */
  public YuvFormat {
    Objects.requireNonNull(subsampling, "subsampling");
    Objects.requireNonNull(matrix, "matrix");
    Objects.requireNonNull(range, "range");
    Checks.range("bit depth", bitDepth, 8, 12);
  }

  /** Returns the usual format: 4:2:0, 8 bits, limited range. */
  public static YuvFormat yuv420(Matrix matrix) {
    return new YuvFormat(Subsampling.YUV420, 8, matrix, Range.LIMITED);
  }

  /** How many pixels share a U and V value. */
  public enum Subsampling {
    /** Two by two. */
    YUV420(1, 1),
    /** Two side by side. */
    YUV422(1, 0),
    /** Each pixel has its own. */
    YUV444(0, 0);

    final int shiftX;
    final int shiftY;

    Subsampling(int shiftX, int shiftY) {
      this.shiftX = shiftX;
      this.shiftY = shiftY;
    }
  }

  /** The conversion between YUV and RGB. */
  public enum Matrix {
    /** Standard definition. */
    BT601(0.299, 0.114),
    /** High definition. */
    BT709(0.2126, 0.0722),
    /** Ultra-high definition, with non-constant luminance. */
    BT2020(0.2627, 0.0593);

    final double red;
    final double blue;

    Matrix(double red, double blue) {
      this.red = red;
      this.blue = blue;
    }

    /** Returns the matrix to assume for video that names none, from its size in pixels. */
    public static Matrix forUntagged(int width, int height) {
      return width >= 1280 || height > 576 ? BT709 : BT601;
    }
  }

  /** Which code values are black and white. */
  public enum Range {
    /** 16 and 235, at 8 bits. */
    LIMITED,
    /** 0 and 255, at 8 bits. */
    FULL
  }
}

package org.greenmetadata.picture;

import java.util.Objects;
import org.greenmetadata.internal.Checks;

/**
 * The layout and colour coding of a YUV (Y'CbCr) picture. Immutable.
 *
 * @param subsampling how many pixels share a U and V value
 * @param bitDepth 8 to 12. Above 8 a value takes two bytes, little-endian.
 * @param matrix the conversion to RGB
 * @param range which code values are black and white
 */
public record YuvFormat(Subsampling subsampling, int bitDepth, Matrix matrix, Range range) {
  /**
   * Creates a format.
   *
   * @param subsampling the chroma subsampling
   * @param bitDepth 8 to 12
   * @param matrix the conversion to RGB
   * @param range limited or full
   * @throws IllegalArgumentException if the depth is out of range
   */
  public YuvFormat {
    Objects.requireNonNull(subsampling, "subsampling");
    Objects.requireNonNull(matrix, "matrix");
    Objects.requireNonNull(range, "range");
    Checks.range("bit depth", bitDepth, 8, 12);
  }

  /**
   * Returns the usual format of 8-bit video.
   *
   * @param matrix the conversion to RGB
   * @return 4:2:0 with 8 bits and limited range
   */
  public static YuvFormat yuv420(Matrix matrix) {
    return new YuvFormat(Subsampling.YUV420, 8, matrix, Range.LIMITED);
  }

  /** How many pixels share a U and V value. */
  public enum Subsampling {
    /** 4:2:0: a block of two by two pixels. */
    YUV420(1, 1),
    /** 4:2:2: two pixels side by side. */
    YUV422(1, 0),
    /** 4:4:4: each pixel has its own U and V. */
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
    /** ITU-R BT.601, for standard definition. */
    BT601(0.299, 0.114),
    /** ITU-R BT.709, for high definition. */
    BT709(0.2126, 0.0722),
    /** ITU-R BT.2020 with non-constant luminance, for ultra-high definition. */
    BT2020(0.2627, 0.0593);

    final double red;
    final double blue;

    Matrix(double red, double blue) {
      this.red = red;
      this.blue = blue;
    }

    /**
     * Returns the matrix to assume for video that names none.
     *
     * @param width in pixels
     * @param height in pixels
     * @return BT.709 if the video is at least 1280 wide or more than 576 high, else BT.601
     */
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

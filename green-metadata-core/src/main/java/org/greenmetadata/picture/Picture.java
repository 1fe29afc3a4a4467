package org.greenmetadata.picture;

import org.greenmetadata.internal.Checks;
import org.greenmetadata.internal.Limits;
import org.jspecify.annotations.Nullable;

/**
 * A view of one decoded frame. No pixel is copied, so it is valid for as long as its buffers are.
 * Any number of threads may read it.
 *
 * <p>Conversion to RGB repeats chroma, rounds to nearest once, scales to 8 bits in the same step
 * and then clamps.
 */
public final class Picture {
  private final int width;
  private final int height;
  private final @Nullable YuvFormat format;
  private final Plane[] planes;

  private Picture(int width, int height, @Nullable YuvFormat format, Plane... planes) {
    this.width = Checks.range("picture width", width, 1, Limits.MAX_SIDE);
    this.height = Checks.range("picture height", height, 1, Limits.MAX_SIDE);
    this.format = format;
    this.planes = planes;
    for (int i = 0; i < planes.length; i++) {
      planes[i] = planes[i].checked(planeWidth(i), planeHeight(i), bitDepth() > 8 ? 2 : 1);
    }
  }

  /**
   * Returns a view of three YUV planes, as in I420. With pixel strides it covers NV21 and YUYV too.
   *
   * @param format the subsampling, depth, matrix and range
   * @param width in pixels, 1 to 16384
   * @param height in pixels, 1 to 16384
   * @param y the luma plane
   * @param u the Cb plane
   * @param v the Cr plane
   * @return a view of the planes' buffers
   * @throws IllegalArgumentException if the size is out of range, or does not fit a plane's buffer
   *     or strides
   */
  public static Picture planar(YuvFormat format, int width, int height, Plane y, Plane u, Plane v) {
    return new Picture(width, height, format, y, u, v);
  }

  /**
   * Returns a view of a luma plane and one interleaved chroma plane, as in NV12 and P010.
   *
   * @param format the subsampling, depth, matrix and range
   * @param width in pixels, 1 to 16384
   * @param height in pixels, 1 to 16384
   * @param y the luma plane
   * @param uv the plane that holds Cb and Cr in turn
   * @return a view of the planes' buffers
   * @throws IllegalArgumentException if the size is out of range, or does not fit a plane's buffer
   *     or stride
   */
  public static Picture semiPlanar(YuvFormat format, int width, int height, Plane y, Plane uv) {
    int bytes = format.bitDepth() > 8 ? 2 : 1;
    return planar(
        format, width, height, y, uv.component(0, 2 * bytes), uv.component(bytes, 2 * bytes));
  }

  /**
   * Returns a view of packed 8-bit RGB.
   *
   * @param layout the order of a pixel's bytes
   * @param width in pixels, 1 to 16384
   * @param height in pixels, 1 to 16384
   * @param pixels the buffer and its row stride
   * @return a view of the buffer
   * @throws IllegalArgumentException if the size is out of range, or does not fit the buffer or its
   *     stride
   */
  public static Picture rgb(RgbLayout layout, int width, int height, Plane pixels) {
    String order = layout.name();
    return new Picture(
        width,
        height,
        null,
        pixels.component(order.indexOf('R'), order.length()),
        pixels.component(order.indexOf('G'), order.length()),
        pixels.component(order.indexOf('B'), order.length()));
  }

  /** {@return the width in pixels} */
  public int width() {
    return width;
  }

  /** {@return the height in pixels} */
  public int height() {
    return height;
  }

  /**
   * Converts one row to RGB.
   *
   * @param row counted from 0 at the top
   * @param out receives a {@code 0xRRGGBB} value for each pixel
   * @throws IllegalArgumentException if the row is out of range
   * @throws IndexOutOfBoundsException if the array is shorter than the width
   */
  public void readRgb(int row, int[] out) {
    Checks.range("row", row, 0, height - 1);
    int chromaRow = format == null ? row : row >> format.subsampling().shiftY;
    char[] first = rows(0).values(row);
    char[] second = rows(1).values(chromaRow);
    char[] third = rows(2).values(chromaRow);
    if (format == null) {
      for (int x = 0; x < width; x++) {
        out[x] = (first[x] << 16) | (second[x] << 8) | third[x];
      }
      return;
    }
    ColorTables tables = ColorTables.of(format);
    int shift = format.subsampling().shiftX;
    int mask = tables.luma.length - 1;
    for (int x = 0; x < width; x++) {
      int luma = tables.luma[first[x] & mask];
      int u = second[x >> shift] & mask;
      int v = third[x >> shift] & mask;
      out[x] =
          (ColorTables.clamp(luma + tables.redOfV[v]) << 16)
              | (ColorTables.clamp(luma + tables.greenOfU[u] + tables.greenOfV[v]) << 8)
              | ColorTables.clamp(luma + tables.blueOfU[u]);
    }
  }

  /**
   * Reads one row's luma. The luma of an RGB picture is weighted by BT.709.
   *
   * @param row counted from 0 at the top
   * @param out receives a value for each pixel, 0 for black to 255 for white
   * @throws IllegalArgumentException if the row is out of range
   * @throws IndexOutOfBoundsException if the array is shorter than the width
   */
  public void readLuma(int row, int[] out) {
    Checks.range("row", row, 0, height - 1);
    if (format == null) {
      readRgb(row, out);
      for (int x = 0; x < width; x++) {
        int rgb = out[x];
        out[x] =
            (2126 * (rgb >> 16) + 7152 * ((rgb >> 8) & 0xFF) + 722 * (rgb & 0xFF) + 5000) / 10_000;
      }
      return;
    }
    int[] luma = ColorTables.of(format).luma;
    char[] codes = rows(0).values(row);
    for (int x = 0; x < width; x++) {
      out[x] = ColorTables.clamp(luma[codes[x] & (luma.length - 1)]);
    }
  }

  /** Returns the YUV format, or null for an RGB picture. */
  @Nullable YuvFormat format() {
    return format;
  }

  Plane.RowReader rows(int plane) {
    return planes[plane].rows(planeWidth(plane), bitDepth());
  }

  int planeWidth(int plane) {
    return plane == 0 || format == null ? width : -(-width >> format.subsampling().shiftX);
  }

  private int planeHeight(int plane) {
    return plane == 0 || format == null ? height : -(-height >> format.subsampling().shiftY);
  }

  private int bitDepth() {
    return format == null ? 8 : format.bitDepth();
  }
}

package org.greenmetadata.picture;

/**
 * The fast path that counts the RGB histogram of a YUV 4:2:0 picture, one block of two by two
 * pixels at a time. The conversion tables and the counters share one array, which is allocated in
 * the method that uses it. The JIT then knows its length, drops every range check and has registers
 * to spare.
 */
final class Yuv420Counter {
  /** The length of each conversion table: an entry for every 10-bit Y, U or V value. */
  private static final int CODES = 1024;

  private static final int MASK = CODES - 1;

  // Where each table of fixed-point summands (terms) starts in the shared array.
  private static final int LUMA = 0;
  private static final int RED_OF_V = CODES;
  private static final int GREEN_OF_U = 2 * CODES;
  private static final int GREEN_OF_V = 3 * CODES;
  private static final int BLUE_OF_U = 4 * CODES;
  private static final int COUNTERS_START = 5 * CODES;

  /**
   * The number of counters for each of a block's four pixels: as many as a {@link BankedBins} has,
   * plus padding so that the four pixels' counters fall into different cache sets.
   */
  private static final int PIXEL_STRIDE = 4 * ColorTables.SPAN + 48;

  /**
   * Rows counted in one call. Few enough that the JIT soon compiles the whole method, and enough
   * that few arrays are allocated.
   */
  private static final int STRIP_ROWS = 360;

  private Yuv420Counter() {}

  static boolean suits(YuvFormat format, Picture picture) {
    return (format.bitDepth() == 8 || format.bitDepth() == 10)
        && format.subsampling() == YuvFormat.Subsampling.YUV420
        && picture.width() % 2 == 0;
  }

  /** Counts all pairs of rows, and returns the number of rows done. */
  static int add(Picture picture, ColorTables tables, BankedBins bins) {
    int[] terms = new int[COUNTERS_START];
    // Each colour gets its own bank of counters: red 0, green 1 and, by wrapping around, blue 3.
    for (int code = 0; code < tables.luma.length; code++) {
      terms[LUMA + code] = tables.luma[code];
      terms[RED_OF_V + code] = tables.redOfV[code];
      terms[GREEN_OF_U + code] = tables.greenOfU[code] + BankedBins.BANK;
      terms[GREEN_OF_V + code] = tables.greenOfV[code];
      terms[BLUE_OF_U + code] = tables.blueOfU[code] - BankedBins.BANK;
    }
    Plane.RowReader[] readers = {
      picture.rows(0), picture.rows(0), picture.rows(1), picture.rows(2)
    };
    int rows = picture.height() & ~1;
    for (int from = 0; from < rows; from += STRIP_ROWS) {
      int to = Math.min(rows, from + STRIP_ROWS);
      int[] work =
          tables.luma.length == CODES
              ? countStrip(terms, readers, from, to)
              : countByteStrip(terms, readers, from, to);
      for (int pixel = 0; pixel < 4; pixel++) {
        bins.addBanks(work, COUNTERS_START + pixel * PIXEL_STRIDE);
      }
    }
    return rows;
  }

  /** Counts the rows of a 10-bit picture, and returns the array of tables and counters. */
  private static int[] countStrip(int[] terms, Plane.RowReader[] readers, int from, int to) {
    int[] work = new int[COUNTERS_START + 4 * PIXEL_STRIDE];
    System.arraycopy(terms, 0, work, 0, COUNTERS_START);
    for (int row = from; row < to; row += 2) {
      char[] upper = readers[0].values(row);
      char[] lower = readers[1].values(row + 1);
      char[] us = readers[2].values(row / 2);
      char[] vs = readers[3].values(row / 2);
      for (int x = 0; x < us.length; x++) {
        int u = us[x] & MASK;
        int v = vs[x] & MASK;
        int red = work[RED_OF_V + v];
        int green = work[GREEN_OF_U + u] + work[GREEN_OF_V + v];
        int blue = work[BLUE_OF_U + u];
        countPixel(work, COUNTERS_START, upper[2 * x] & MASK, red, green, blue);
        countPixel(work, COUNTERS_START + PIXEL_STRIDE, lower[2 * x] & MASK, red, green, blue);
        countPixel(
            work, COUNTERS_START + 2 * PIXEL_STRIDE, upper[2 * x + 1] & MASK, red, green, blue);
        countPixel(
            work, COUNTERS_START + 3 * PIXEL_STRIDE, lower[2 * x + 1] & MASK, red, green, blue);
      }
    }
    return work;
  }

  /** The loop of {@link #countStrip} for 8-bit pictures, whose bytes are read without widening. */
  private static int[] countByteStrip(int[] terms, Plane.RowReader[] readers, int from, int to) {
    int[] work = new int[COUNTERS_START + 4 * PIXEL_STRIDE];
    System.arraycopy(terms, 0, work, 0, COUNTERS_START);
    for (int row = from; row < to; row += 2) {
      byte[] upper = readers[0].bytes(row);
      byte[] lower = readers[1].bytes(row + 1);
      byte[] us = readers[2].bytes(row / 2);
      byte[] vs = readers[3].bytes(row / 2);
      for (int x = 0; x < us.length; x++) {
        int u = us[x] & 0xFF;
        int v = vs[x] & 0xFF;
        int red = work[RED_OF_V + v];
        int green = work[GREEN_OF_U + u] + work[GREEN_OF_V + v];
        int blue = work[BLUE_OF_U + u];
        countPixel(work, COUNTERS_START, upper[2 * x] & 0xFF, red, green, blue);
        countPixel(work, COUNTERS_START + PIXEL_STRIDE, lower[2 * x] & 0xFF, red, green, blue);
        countPixel(
            work, COUNTERS_START + 2 * PIXEL_STRIDE, upper[2 * x + 1] & 0xFF, red, green, blue);
        countPixel(
            work, COUNTERS_START + 3 * PIXEL_STRIDE, lower[2 * x + 1] & 0xFF, red, green, blue);
      }
    }
    return work;
  }

  private static void countPixel(int[] work, int start, int code, int red, int green, int blue) {
    int luma = work[LUMA + code];
    work[start + ((luma + red) >>> ColorTables.SHIFT)]++;
    work[start + ((luma + green) >>> ColorTables.SHIFT)]++;
    work[start + ((luma + blue) >>> ColorTables.SHIFT)]++;
  }
}

package org.greenmetadata.picture;

/**
 * The fast path that counts the RGB histogram of a YUV 4:2:0 picture, one block of two by two
 * pixels at a time. The conversion tables and the counters share one array, which is allocated in
 * the method that uses it. The JIT then knows its length, drops every range check and has registers
 * to spare.
 */
final class Yuv420Counter {
  private static final int CODES = 1024;
  private static final int MASK = CODES - 1;
  private static final int LUMA = 0;
  private static final int RED_OF_V = CODES;
  private static final int GREEN_OF_U = 2 * CODES;
  private static final int GREEN_OF_V = 3 * CODES;
  private static final int BLUE_OF_U = 4 * CODES;
  private static final int BINS = 5 * CODES;

  /**
   * The number of counters for each of a block's four pixels: every index that a sum of terms can
   * reach, plus padding so that the banks fall into different cache sets.
   */
  private static final int BANK = 4 * ColorTables.SPAN + 48;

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
    int[] terms = new int[BINS];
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
        bins.addBanks(work, BINS + pixel * BANK);
      }
    }
    return rows;
  }

  /** Counts the rows of a 10-bit picture, and returns the array of tables and counters. */
  private static int[] countStrip(int[] terms, Plane.RowReader[] readers, int from, int to) {
    int[] work = new int[BINS + 4 * BANK];
    System.arraycopy(terms, 0, work, 0, BINS);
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
        countPixel(work, BINS, upper[2 * x] & MASK, red, green, blue);
        countPixel(work, BINS + BANK, lower[2 * x] & MASK, red, green, blue);
        countPixel(work, BINS + 2 * BANK, upper[2 * x + 1] & MASK, red, green, blue);
        countPixel(work, BINS + 3 * BANK, lower[2 * x + 1] & MASK, red, green, blue);
      }
    }
    return work;
  }

  /** The loop of {@link #countStrip} for 8-bit pictures, whose bytes are read without widening. */
  private static int[] countByteStrip(int[] terms, Plane.RowReader[] readers, int from, int to) {
    int[] work = new int[BINS + 4 * BANK];
    System.arraycopy(terms, 0, work, 0, BINS);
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
        countPixel(work, BINS, upper[2 * x] & 0xFF, red, green, blue);
        countPixel(work, BINS + BANK, lower[2 * x] & 0xFF, red, green, blue);
        countPixel(work, BINS + 2 * BANK, upper[2 * x + 1] & 0xFF, red, green, blue);
        countPixel(work, BINS + 3 * BANK, lower[2 * x + 1] & 0xFF, red, green, blue);
      }
    }
    return work;
  }

  private static void countPixel(int[] work, int bank, int code, int red, int green, int blue) {
    int luma = work[LUMA + code];
    work[bank + ((luma + red) >>> ColorTables.SHIFT)]++;
    work[bank + ((luma + green) >>> ColorTables.SHIFT)]++;
    work[bank + ((luma + blue) >>> ColorTables.SHIFT)]++;
  }
}

package org.greenmetadata.picture;

import java.util.Arrays;

/**
 * The fast path for 8-bit 4:2:0: one increment for each pixel instead of three. It counts each (U,
 * V, Y) and then converts only the colours that occur. A (U, V) gets a row of 256 counters when it
 * first appears, so the rows of a real frame stay in cache.
 *
 * <p>Indexes are masked with the array's length less one, which lets the JIT drop its range checks.
 */
final class ColorCensus {
  /**
   * Real frames use 2,000 to 10,000 rows of 1 KB, and a small heap takes them in two goes. Noise
   * uses all 65,536, and is better off in the bins.
   */
  private static final int MAX_ROWS = Runtime.getRuntime().maxMemory() >> 30 > 0 ? 15_400 : 7700;

  /**
   * A cache line more than the counters, or the same luma of every row would compete for one set of
   * the cache.
   */
  private static final int ROW_STRIDE = 256 + 16;

  private final BankedBins bins;
  private final int[] startOfChroma = new int[1 << 16];
  private final char[] chromaOfRow = new char[MAX_ROWS];
  private int[] counters = new int[256 << 8];

  /** Row 0 stands for "none". */
  private int nextRow = 1;

  ColorCensus(BankedBins bins) {
    this.bins = bins;
  }

  static boolean suits(YuvFormat format) {
    return format.bitDepth() == 8 && format.subsampling() == YuvFormat.Subsampling.YUV420;
  }

  /** Counts from the top for as long as it pays, and returns the number of picture rows done. */
  int add(Picture picture, ColorTables tables) {
    Plane.RowReader upperRows = picture.rows(0);
    Plane.RowReader lowerRows = picture.rows(0);
    Plane.RowReader uRows = picture.rows(1);
    Plane.RowReader vRows = picture.rows(2);
    int chromaWidth = picture.planeWidth(1);
    int blocks = picture.width() / 2;
    int row = 0;
    for (int flushedAt = 0; row + 1 < picture.height(); row += 2) {
      if (nextRow + chromaWidth > MAX_ROWS) {
        if ((long) (row - flushedAt) * picture.width() < 32L * nextRow) {
          break;
        }
        flush(tables);
        flushedAt = row;
      }
      int room = ROW_STRIDE * (nextRow + chromaWidth);
      if (room > counters.length) {
        counters = Arrays.copyOf(counters, Integer.highestOneBit(2 * room - 1));
      }
      byte[] u = uRows.bytes(row / 2);
      byte[] v = vRows.bytes(row / 2);
      byte[] upper = upperRows.bytes(row);
      byte[] lower = lowerRows.bytes(row + 1);
      countBlocks(u, v, upper, lower, blocks);
      if (blocks < chromaWidth) {
        int chroma = ((u[blocks] & 0xFF) << 8) | (v[blocks] & 0xFF);
        int start = startOfChroma[chroma] == 0 ? newRow(chroma) : startOfChroma[chroma];
        counters[start + (upper[2 * blocks] & 0xFF)]++;
        counters[start + (lower[2 * blocks] & 0xFF)]++;
      }
    }
    flush(tables);
    return row;
  }

  private void countBlocks(byte[] u, byte[] v, byte[] upper, byte[] lower, int blocks) {
    int[] counts = counters;
    int[] starts = startOfChroma;
    int mask = counts.length - 1;
    for (int x = 0; x < blocks; x++) {
      int chroma = (((u[x] & 0xFF) << 8) | (v[x] & 0xFF)) & (starts.length - 1);
      int start = starts[chroma];
      if (start == 0) {
        start = newRow(chroma);
      }
      counts[(start + (upper[2 * x] & 0xFF)) & mask]++;
      counts[(start + (upper[2 * x + 1] & 0xFF)) & mask]++;
      counts[(start + (lower[2 * x] & 0xFF)) & mask]++;
      counts[(start + (lower[2 * x + 1] & 0xFF)) & mask]++;
    }
  }

  private int newRow(int chroma) {
    chromaOfRow[nextRow] = (char) chroma;
    startOfChroma[chroma] = ROW_STRIDE * nextRow++;
    return startOfChroma[chroma];
  }

  private void flush(ColorTables tables) {
    for (int row = 1; row < nextRow; row++) {
      int u = chromaOfRow[row] >> 8;
      int v = chromaOfRow[row] & 0xFF;
      bins.drainRow(
          counters,
          ROW_STRIDE * row,
          tables.luma,
          tables.redOfV[v],
          tables.greenOfU[u] + tables.greenOfV[v],
          tables.blueOfU[u]);
      startOfChroma[chromaOfRow[row]] = 0;
    }
    nextRow = 1;
  }
}

package org.greenmetadata.picture;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * The fast path for 8-bit 4:2:0: one increment for each pixel instead of three. It counts each (U,
 * V, Y) and then converts only the colours that occur. A (U, V) gets a row of 256 one-byte counters
 * when it first appears, so the rows stay in cache and are scanned eight counters at a time.
 */
final class ColorCensus {
  /** Real frames use a few thousand rows. Noise uses all 65,536, and is better off in the bins. */
  private static final int MAX_ROWS = 8192;

  private final BankedBins bins;
  private final char[] rowOfChroma = new char[1 << 16];
  private final char[] chromaOfRow = new char[MAX_ROWS];
  private final byte[] counters = new byte[MAX_ROWS << 8];
  private final ByteBuffer words = ByteBuffer.wrap(counters).order(ByteOrder.LITTLE_ENDIAN);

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
    int blocks = picture.width() / 2;
    int row = 0;
    for (int rowsSinceFlush = 0;
        row + 1 < picture.height() && blocks < MAX_ROWS;
        row += 2, rowsSinceFlush += 2) {
      if (nextRow + blocks > MAX_ROWS) {
        if ((long) rowsSinceFlush * picture.width() < 32L * nextRow) {
          break;
        }
        flush(tables);
        rowsSinceFlush = 0;
      }
      byte[] upper = upperRows.bytes(row);
      byte[] lower = lowerRows.bytes(row + 1);
      byte[] u = uRows.bytes(row / 2);
      byte[] v = vRows.bytes(row / 2);
      addBlocks(tables, upper, lower, u, v, blocks);
      if (picture.width() % 2 == 1) {
        int chroma = ((u[blocks] & 0xFF) << 8) | (v[blocks] & 0xFF);
        convert(tables, chroma, upper[2 * blocks] & 0xFF, 1);
        convert(tables, chroma, lower[2 * blocks] & 0xFF, 1);
      }
    }
    flush(tables);
    return row;
  }

  private void addBlocks(
      ColorTables tables, byte[] upper, byte[] lower, byte[] u, byte[] v, int blocks) {
    byte[] counts = counters;
    char[] rows = rowOfChroma;
    for (int x = 0; x < blocks; x++) {
      int chroma = ((u[x] & 0xFF) << 8) | (v[x] & 0xFF);
      int row = rows[chroma];
      if (row == 0) {
        row = nextRow++;
        rows[chroma] = (char) row;
        chromaOfRow[row] = (char) chroma;
      }
      int base = row << 8;
      int a = upper[2 * x] & 0xFF;
      int b = upper[2 * x + 1] & 0xFF;
      int c = lower[2 * x] & 0xFF;
      int d = lower[2 * x + 1] & 0xFF;
      // A counter that wraps hands its 256 to the bins.
      if (++counts[base + a] == 0) {
        convert(tables, chroma, a, 256);
      }
      if (++counts[base + b] == 0) {
        convert(tables, chroma, b, 256);
      }
      if (++counts[base + c] == 0) {
        convert(tables, chroma, c, 256);
      }
      if (++counts[base + d] == 0) {
        convert(tables, chroma, d, 256);
      }
    }
  }

  private void convert(ColorTables tables, int chroma, int luma, int count) {
    int u = chroma >> 8;
    int v = chroma & 0xFF;
    bins.add(
        tables.luma[luma],
        tables.redOfV[v],
        tables.greenOfU[u] + tables.greenOfV[v],
        tables.blueOfU[u],
        count);
  }

  private void flush(ColorTables tables) {
    for (int row = 1; row < nextRow; row++) {
      flushRow(tables, row);
      rowOfChroma[chromaOfRow[row]] = 0;
    }
    Arrays.fill(counters, 0, nextRow << 8, (byte) 0);
    nextRow = 1;
  }

  private void flushRow(ColorTables tables, int row) {
    int u = chromaOfRow[row] >> 8;
    int v = chromaOfRow[row] & 0xFF;
    int red = tables.redOfV[v];
    int green = tables.greenOfU[u] + tables.greenOfV[v];
    int blue = tables.blueOfU[u];
    for (int luma = 0; luma < 256; luma += 8) {
      long eight = words.getLong((row << 8) + luma);
      if (eight != 0) {
        for (int i = 0; i < 8; i++) {
          bins.add(tables.luma[luma + i], red, green, blue, (int) (eight >>> (8 * i)) & 0xFF);
        }
      }
    }
  }
}

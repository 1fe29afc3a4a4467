package org.greenmetadata.picture;

import static org.greenmetadata.picture.ColorTables.BIAS;
import static org.greenmetadata.picture.ColorTables.SHIFT;
import static org.greenmetadata.picture.ColorTables.SPAN;

import java.util.Arrays;

/**
 * Counts components before clamping, which is done once for each bin at the end. Neighbours are
 * often equal, so they go to different banks and need not wait for each other's increment.
 */
final class BankedBins {
  private static final int MASK = SPAN - 1;
  private static final int SIZE = 8 * SPAN;

  private final int[] bins = new int[SIZE];

  void clear() {
    Arrays.fill(bins, 0);
  }

  /** Counts one colour, given as its terms from {@link ColorTables}. */
  void add(int luma, int red, int green, int blue, int count) {
    bins[((luma + red) >> SHIFT) & MASK] += count;
    bins[SPAN + (((luma + green) >> SHIFT) & MASK)] += count;
    bins[2 * SPAN + (((luma + blue) >> SHIFT) & MASK)] += count;
  }

  void addRgb(Picture picture) {
    for (int plane = 0; plane < 3; plane++) {
      Plane.RowReader rows = picture.rows(plane);
      for (int row = 0; row < picture.height(); row++) {
        int[] values = rows.values(row);
        for (int x = 0; x < values.length; x++) {
          bins[(x & 7) * SPAN + BIAS + values[x]]++;
        }
      }
    }
  }

  void addYuv(Picture picture, YuvFormat format, int firstRow) {
    ColorTables tables = ColorTables.of(format);
    Plane.RowReader lumaRows = picture.rows(0);
    Plane.RowReader uRows = picture.rows(1);
    Plane.RowReader vRows = picture.rows(2);
    int[] red = new int[picture.planeWidth(1)];
    int[] green = new int[red.length];
    int[] blue = new int[red.length];
    int shiftY = format.subsampling().shiftY;
    for (int row = firstRow; row < picture.height(); row++) {
      if (row == firstRow || (row & shiftY) == 0) {
        chromaTerms(
            tables, uRows.values(row >> shiftY), vRows.values(row >> shiftY), red, green, blue);
      }
      int[] luma = lumaRows.values(row);
      if (format.subsampling().shiftX == 0) {
        for (int x = 0; x < luma.length; x++) {
          add(tables.luma[luma[x]], red[x], green[x], blue[x], 1);
        }
      } else {
        addPairs(tables.luma, luma, red, green, blue);
      }
    }
  }

  private static void chromaTerms(
      ColorTables tables, int[] u, int[] v, int[] red, int[] green, int[] blue) {
    for (int x = 0; x < red.length; x++) {
      red[x] = tables.redOfV[v[x]];
      green[x] = tables.greenOfU[u[x]] + tables.greenOfV[v[x]];
      blue[x] = tables.blueOfU[u[x]];
    }
  }

  private void addPairs(int[] lumaTerms, int[] luma, int[] red, int[] green, int[] blue) {
    int[] counts = bins;
    int pairs = luma.length / 2;
    for (int x = 0; x < pairs; x++) {
      int left = lumaTerms[luma[2 * x]];
      int right = lumaTerms[luma[2 * x + 1]];
      int r = red[x];
      int g = green[x];
      int b = blue[x];
      counts[(left + r) >> SHIFT]++;
      counts[SPAN + ((left + g) >> SHIFT)]++;
      counts[2 * SPAN + ((left + b) >> SHIFT)]++;
      counts[3 * SPAN + ((right + r) >> SHIFT)]++;
      counts[4 * SPAN + ((right + g) >> SHIFT)]++;
      counts[5 * SPAN + ((right + b) >> SHIFT)]++;
    }
    if (pairs < red.length) {
      add(lumaTerms[luma[2 * pairs]], red[pairs], green[pairs], blue[pairs], 1);
    }
  }

  Histogram fold() {
    long[] counts = new long[256];
    for (int bin = 0; bin < SIZE; bin++) {
      counts[Math.max(0, Math.min(255, (bin & MASK) - BIAS))] += bins[bin];
    }
    return Histogram.of(counts);
  }
}

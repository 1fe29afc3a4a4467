package org.greenmetadata.picture;

import static org.greenmetadata.picture.ColorTables.BIAS;
import static org.greenmetadata.picture.ColorTables.SHIFT;
import static org.greenmetadata.picture.ColorTables.SPAN;

import java.util.Arrays;

/**
 * The counters behind a histogram of R, G and B values. Values are counted before they are clamped
 * to 0..255, so that clamping is done once for each bin and not for each pixel. There are four
 * banks of bins: neighbouring values are often equal, and in different banks one increment need not
 * wait for the other.
 *
 * <p>Indexes are masked with the array's length less one, which lets the JIT drop its range checks.
 */
final class BankedBins {
  /** Adding this to a {@link ColorTables} entry makes its value count in the next bank. */
  static final int BANK = SPAN << SHIFT;

  private final int[] bins = new int[4 * SPAN];

  void clear() {
    Arrays.fill(bins, 0);
  }

  /** Adds four banks of counts, laid out like this object's, from {@code counts[start]} on. */
  void addBanks(int[] counts, int start) {
    for (int bin = 0; bin < bins.length; bin++) {
      bins[bin] += counts[start + bin];
    }
  }

  void addRgb(Picture picture) {
    for (int plane = 0; plane < 3; plane++) {
      Plane.RowReader rows = picture.rows(plane);
      for (int row = 0; row < picture.height(); row++) {
        char[] values = rows.values(row);
        for (int x = 0; x < values.length; x++) {
          bins[(x & 3) * SPAN + BIAS + values[x]]++;
        }
      }
    }
  }

  /** Converts the rows from {@code firstRow} on to RGB and counts them, for any YUV format. */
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
      char[] luma = lumaRows.values(row);
      int pairs = format.subsampling().shiftX == 0 ? 0 : luma.length / 2;
      addPairs(tables.luma, luma, red, green, blue, pairs);
      // Pixels that share no chroma with a neighbour: all in 4:4:4, or the last at an odd width.
      for (int x = pairs; x < red.length; x++) {
        int term = tables.luma[luma[x + pairs] & (tables.luma.length - 1)];
        bins[(term + red[x]) >>> SHIFT]++;
        bins[(term + green[x]) >>> SHIFT]++;
        bins[(term + blue[x]) >>> SHIFT]++;
      }
    }
  }

  private static void chromaTerms(
      ColorTables tables, char[] u, char[] v, int[] red, int[] green, int[] blue) {
    int mask = tables.luma.length - 1;
    for (int x = 0; x < red.length; x++) {
      red[x] = tables.redOfV[v[x] & mask];
      green[x] = tables.greenOfU[u[x] & mask] + tables.greenOfV[v[x] & mask] + BANK;
      blue[x] = tables.blueOfU[u[x] & mask] + BANK + BANK;
    }
  }

  private void addPairs(
      int[] lumaTerms, char[] luma, int[] red, int[] green, int[] blue, int pairs) {
    int[] counts = bins;
    int mask = counts.length - 1;
    int lumaMask = lumaTerms.length - 1;
    for (int x = 0; x < pairs; x++) {
      int left = lumaTerms[luma[2 * x] & lumaMask];
      int right = lumaTerms[luma[2 * x + 1] & lumaMask] + BANK;
      int r = red[x];
      int g = green[x];
      int b = blue[x];
      counts[((left + r) >>> SHIFT) & mask]++;
      counts[((left + g) >>> SHIFT) & mask]++;
      counts[((left + b) >>> SHIFT) & mask]++;
      counts[((right + r) >>> SHIFT) & mask]++;
      counts[((right + g) >>> SHIFT) & mask]++;
      counts[((right + b) >>> SHIFT) & mask]++;
    }
  }

  /** Sums the banks, and clamps the values to 0..255. */
  Histogram fold() {
    long[] counts = new long[256];
    for (int bin = 0; bin < bins.length; bin++) {
      counts[Math.max(0, Math.min(255, bin % SPAN - BIAS))] += bins[bin];
    }
    return Histogram.of(counts);
  }
}

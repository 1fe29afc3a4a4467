package org.greenmetadata.picture;

import org.jspecify.annotations.Nullable;

/**
 * Counts the histograms of pictures. It keeps up to 16 MB of scratch memory, so reuse it from frame
 * to frame. Not thread-safe: give each thread its own.
 */
public final class HistogramCounter {
  private final BankedBins bins = new BankedBins();
  private @Nullable ColorCensus census;

  /** Creates a counter. */
  public HistogramCounter() {}

  /** Returns the exact histogram of every visible pixel. */
  public Histogram count(Picture picture) {
    bins.clear();
    YuvFormat format = picture.format();
    if (format == null) {
      bins.addRgb(picture);
      return bins.fold();
    }
    int rowsDone = 0;
    if (ColorCensus.suits(format)) {
      if (census == null) {
        census = new ColorCensus(bins);
      }
      rowsDone = census.add(picture, ColorTables.of(format));
    } else if (TenBitBlocks.suits(format, picture)) {
      rowsDone = TenBitBlocks.add(picture, ColorTables.of(format), bins);
    }
    bins.addYuv(picture, format, rowsDone);
    return bins.fold();
  }
}

package org.greenmetadata.picture;

/**
 * Counts the histograms of pictures. It keeps some scratch memory, so reuse it from frame to frame.
 * Not thread-safe: give each thread its own.
 */
public final class HistogramCounter {

  private final BankedBins bins = new BankedBins();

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
    int rowsDone =
        BlockCounting.suits(format, picture)
            ? BlockCounting.add(picture, ColorTables.of(format), bins)
            : 0;
    bins.addYuv(picture, format, rowsDone);
    return bins.fold();
  }
}

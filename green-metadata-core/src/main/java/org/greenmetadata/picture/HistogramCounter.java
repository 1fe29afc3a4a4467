package org.greenmetadata.picture;

/**
 * Counts the histograms of pictures. It keeps some scratch memory, so reuse it from frame to frame.
 * Not thread-safe: give each thread its own.
 */
public final class HistogramCounter {

  private final BankedBins bins = new BankedBins();

  /** Creates a counter. */
  public HistogramCounter() {}

  /**
   * Counts a picture's R, G and B values, converting from YUV where needed.
   *
   * @param picture the frame, which is not kept
   * @return the exact histogram of every pixel within the picture's width and height
   */
  public Histogram count(Picture picture) {
    bins.clear();
    YuvFormat format = picture.format();
    if (format == null) {
      bins.addRgb(picture);
      return bins.fold();
    }
    int rowsDone =
        Yuv420Counter.suits(format, picture)
            ? Yuv420Counter.add(picture, ColorTables.of(format), bins)
            : 0;
    bins.addYuv(picture, format, rowsDone);
    return bins.fold();
  }
}

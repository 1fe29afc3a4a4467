package org.greenmetadata.toolkit;

import java.util.function.Supplier;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.picture.HistogramCounter;
import org.greenmetadata.picture.Picture;

/**
 * Measures a decoded picture on one of several threads. A histogram counter is not thread-safe, so
 * each thread passes in its own.
 */
interface HistogramMeasurer<T> {
  T measure(long index, Picture picture, HistogramCounter counter);

  /** Gives each measuring thread a counter of its own. */
  static <T> Supplier<VideoReader.Measurer<T>> perThread(HistogramMeasurer<T> measurer) {
    return () -> {
      HistogramCounter counter = new HistogramCounter();
      return (index, picture) -> measurer.measure(index, picture, counter);
    };
  }
}

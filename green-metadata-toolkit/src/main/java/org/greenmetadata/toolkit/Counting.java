package org.greenmetadata.toolkit;

import java.util.function.Supplier;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.picture.HistogramCounter;
import org.greenmetadata.picture.Picture;

/** Measures a picture with the help of its thread's histogram counter. */
interface Counting<T> {
  T measure(long index, Picture picture, HistogramCounter counter);

  /** Gives each measuring thread a counter of its own. */
  static <T> Supplier<VideoReader.Measurer<T>> each(Counting<T> measurer) {
    return () -> {
      HistogramCounter counter = new HistogramCounter();
      return (index, picture) -> measurer.measure(index, picture, counter);
    };
  }
}

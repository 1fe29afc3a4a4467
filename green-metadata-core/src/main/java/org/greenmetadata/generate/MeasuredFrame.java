package org.greenmetadata.generate;

import java.util.Arrays;
import org.greenmetadata.picture.Histogram;
import org.jspecify.annotations.Nullable;

/** What a {@link FrameMeter} has found in a picture: its histogram and its floors. Immutable. */
public final class MeasuredFrame {
  private final Histogram histogram;

  /** Of levels 1 to N; null where the measure skips the frame, and the last floors hold. */
  final int @Nullable [] floors;

  MeasuredFrame(Histogram histogram, int @Nullable [] floors) {
    this.histogram = histogram;
    this.floors = floors;
  }

  /** Returns the picture's histogram. */
  public Histogram histogram() {
    return histogram;
  }

  /** Returns one frame for two pictures that share a time. It needs what either of them needs. */
  public MeasuredFrame plus(MeasuredFrame other) {
    int[] own = floors;
    int[] others = other.floors;
    if (own == null || others == null) {
      return new MeasuredFrame(histogram.plus(other.histogram), own == null ? others : own);
    }
    int[] highest = new int[own.length];
    Arrays.setAll(highest, level -> Math.max(own[level], others[level]));
    return new MeasuredFrame(histogram.plus(other.histogram), highest);
  }
}

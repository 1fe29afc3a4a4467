package org.greenmetadata.generate;

import java.util.Arrays;
import org.greenmetadata.picture.Histogram;
import org.jspecify.annotations.Nullable;

/** What a {@link FrameMeter} has found in a picture: its histogram and its floors. Immutable. */
public final class MeasuredFrame {
  /**
   * Stands for a picture that must not be dimmed: one that was not decoded, is damaged or HDR, or
   * may be shown at another time. Every level is 255 for it, and the ramps lie in the frames around
   * it.
   */
  public static final MeasuredFrame UNMEASURED = new MeasuredFrame(white(), null);

  private final Histogram histogram;

  /** Of levels 1 to N; null where the measure skips the frame, and the last floors hold. */
  final int @Nullable [] floors;

  MeasuredFrame(Histogram histogram, int @Nullable [] floors) {
    this.histogram = histogram;
    this.floors = floors;
  }

  /** Returns the picture's histogram; for {@link #UNMEASURED}, that of white. */
  public Histogram histogram() {
    return histogram;
  }

  /** Returns one frame for two pictures that share a time. It needs what either of them needs. */
  public MeasuredFrame plus(MeasuredFrame other) {
    if (equals(UNMEASURED) || other.equals(UNMEASURED)) {
      return UNMEASURED;
    }
    int[] own = floors;
    int[] others = other.floors;
    if (own == null || others == null) {
      return new MeasuredFrame(histogram.plus(other.histogram), own == null ? others : own);
    }
    int[] highest = new int[own.length];
    Arrays.setAll(highest, level -> Math.max(own[level], others[level]));
    return new MeasuredFrame(histogram.plus(other.histogram), highest);
  }

  private static Histogram white() {
    long[] counts = new long[256];
    counts[255] = 1;
    return Histogram.of(counts);
  }
}

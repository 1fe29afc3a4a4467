package org.greenmetadata.generate;

import java.util.Arrays;
import org.greenmetadata.picture.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * A {@link FrameMeter}'s result for one picture: its histogram, and its floors, which are the
 * lowest clip levels that each quality level allows. Immutable.
 */
public final class MeasuredFrame {
  /**
   * Stands for a picture that must not be dimmed: one that was not decoded, is damaged or HDR, or
   * may be shown at another time. Every clip level is 255 for this frame, and the backlight ramps
   * up and down in the frames around it.
   */
  public static final MeasuredFrame UNMEASURED = new MeasuredFrame(white(), null);

  private final Histogram histogram;

  /**
   * The floors of levels 1 to N. Null if the measure skipped this frame, which then takes the
   * floors of the frame before.
   */
  final int @Nullable [] floors;

  MeasuredFrame(Histogram histogram, int @Nullable [] floors) {
    this.histogram = histogram;
    this.floors = floors;
  }

  /** {@return the picture's histogram; for {@link #UNMEASURED}, that of a white picture} */
  public Histogram histogram() {
    return histogram;
  }

  /**
   * Combines two pictures that are shown at the same time, such as two encodings of one frame.
   *
   * @param other a frame measured with the same settings
   * @return a frame with the sum of the histograms and the higher of each two floors; {@link
   *     #UNMEASURED} if either frame is
   */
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

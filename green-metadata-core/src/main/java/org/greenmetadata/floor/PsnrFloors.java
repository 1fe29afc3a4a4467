package org.greenmetadata.floor;

import java.util.Arrays;
import org.greenmetadata.picture.Histogram;
import org.greenmetadata.picture.HistogramCounter;
import org.greenmetadata.picture.Picture;

/**
 * Finds the lowest clip levels at which a frame keeps given PSNRs. The metadata generator does not
 * use this class, because it has counted the histogram already.
 */
final class PsnrFloors implements FloorMeasure {
  private static final ThreadLocal<HistogramCounter> COUNTER =
      ThreadLocal.withInitial(HistogramCounter::new);

  private final double[] decibels;

  PsnrFloors(double[] decibels) {
    this.decibels = Thresholds.copyOf("PSNR", decibels, 255);
  }

  @Override
  public int[] floors(Picture picture) {
    Histogram histogram = COUNTER.get().count(picture);
    return Arrays.stream(decibels).mapToInt(histogram::floor).toArray();
  }

  @Override
  public int levelCount() {
    return decibels.length;
  }
}

package org.greenmetadata.floor;

import org.greenmetadata.internal.Ssim;
import org.greenmetadata.picture.Picture;

/**
 * Finds the lowest clip levels at which a frame, dimmed without brightening its pixels, keeps given
 * SSIMs against the original.
 */
final class SsimFloors implements FloorMeasure {
  private final double[] thresholds;

  SsimFloors(double[] thresholds) {
    this.thresholds = Thresholds.copyOf("SSIM", thresholds, 1);
  }

  @Override
  public int[] floors(Picture picture) {
    double[] ssim = Ssim.ofDimming(picture.width(), picture.height(), picture::readLuma);
    int[] floors = new int[thresholds.length];
    for (int i = 0; i < floors.length; i++) {
      int floor = 255;
      while (floor > 0 && ssim[floor - 1] >= thresholds[i]) {
        floor--;
      }
      floors[i] = floor;
    }
    return floors;
  }

  @Override
  public int levelCount() {
    return thresholds.length;
  }

  @Override
  public boolean compensated() {
    return false;
  }
}

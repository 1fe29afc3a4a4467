package org.greenmetadata.floor;

import org.greenmetadata.internal.Ssim;
import org.greenmetadata.picture.Picture;

/**
 * Finds the lowest clip levels at which a frame, dimmed without brightening its pixels, keeps given
 * SSIMs against the original.
 */
final class SsimFloors implements FloorMeasure {
  private final double[] indexes;

  SsimFloors(double[] indexes) {
    this.indexes = Thresholds.copyOf("SSIM", indexes, 1);
  }

  @Override
  public int[] floors(Picture picture) {
    double[] ssim = Ssim.ofDimming(picture.width(), picture.height(), picture::readLuma);
    int[] floors = new int[indexes.length];
    for (int i = 0; i < floors.length; i++) {
      int floor = 255;
      while (floor > 0 && ssim[floor - 1] >= indexes[i]) {
        floor--;
      }
      floors[i] = floor;
    }
    return floors;
  }

  @Override
  public int levelCount() {
    return indexes.length;
  }

  @Override
  public boolean compensated() {
    return false;
  }
}

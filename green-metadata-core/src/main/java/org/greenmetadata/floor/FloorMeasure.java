package org.greenmetadata.floor;

import org.greenmetadata.picture.Picture;

/**
 * Finds a frame's <em>floors</em>: for each of several thresholds, the lowest clip level (0 to 255)
 * at which the frame is still good enough. The backlight that a floor needs is {@code (floor /
 * 255)^gamma}. Implementations must be thread-safe; the ones here are.
 */
public interface FloorMeasure {
  /** Returns one floor for each threshold. */
  int[] floors(Picture picture);

  /** Returns the number of thresholds. */
  int levelCount();

  /** Returns whether the player is to brighten the pixels to make up for the dimming. */
  default boolean compensated() {
    return true;
  }

  /** Returns n if only every n-th frame needs measuring; the frames between take its floors. */
  default int frameStep() {
    return 1;
  }

  /** Measures the PSNR in dB of R, G and B after clipping (Fernandes et al.). */
  static FloorMeasure psnr(double... decibels) {
    return new PsnrFloors(decibels);
  }

  /** Lets up to a percentage of the pixels clip, by their luma (Liu et al.). */
  static FloorMeasure percentile(double... clippedPercents) {
    return GridMeasure.of(clippedPercents).withBlocks(1, 1).withDownsampling(1);
  }

  /**
   * Measures the SSIM, 0 to 1, of the luma when only the backlight is dimmed (Lin et al.), for
   * players that cannot touch the pixels.
   */
  static FloorMeasure ssim(double... indexes) {
    return new SsimFloors(indexes);
  }
}

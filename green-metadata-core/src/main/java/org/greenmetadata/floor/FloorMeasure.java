package org.greenmetadata.floor;

import org.greenmetadata.picture.Picture;

/**
 * A quality measure that finds a frame's <em>floors</em>: for each of several quality thresholds,
 * the lowest clip level (0 to 255) at which the frame is still good enough. Pixels above the clip
 * level clip, and the backlight that it needs is {@code (floor / 255)^gamma}. Implementations must
 * be thread-safe, as this package's are.
 */
public interface FloorMeasure {
  /**
   * Measures a frame.
   *
   * @param picture the frame, which is not kept
   * @return a floor from 0 to 255 for each threshold, in the thresholds' order
   */
  int[] floors(Picture picture);

  /** {@return the number of thresholds} */
  int levelCount();

  /**
   * {@return whether the floors assume that the player brightens the pixels to make up for the
   * dimming} The default is true.
   */
  default boolean compensated() {
    return true;
  }

  /**
   * {@return n if only every n-th frame needs measuring} The frames between take the floors of the
   * last measured one. The default is 1.
   */
  default int frameStep() {
    return 1;
  }

  /**
   * Measures the PSNR of R, G and B after clipping (Fernandes et al.).
   *
   * @param decibels 1 to 256 thresholds, each 0 to 255 dB
   * @return a measure with a floor for each threshold
   * @throws IllegalArgumentException if a threshold or their number is out of range
   */
  static FloorMeasure psnr(double... decibels) {
    return new PsnrFloors(decibels);
  }

  /**
   * Lets up to a percentage of the pixels clip, by their luma (Liu et al.).
   *
   * @param clippedPercents 1 to 256 thresholds, each 0 to 100
   * @return a measure with a floor for each threshold
   * @throws IllegalArgumentException if a threshold or their number is out of range
   */
  static FloorMeasure percentile(double... clippedPercents) {
    return GridMeasure.of(clippedPercents).withBlocks(1, 1).withDownsampling(1);
  }

  /**
   * Measures the SSIM of the luma when only the backlight is dimmed (Lin et al.), for players that
   * cannot change the pixels.
   *
   * @param indexes 1 to 256 thresholds, each 0 to 1
   * @return a measure that is not {@linkplain #compensated compensated}
   * @throws IllegalArgumentException if a threshold or their number is out of range
   */
  static FloorMeasure ssim(double... indexes) {
    return new SsimFloors(indexes);
  }
}

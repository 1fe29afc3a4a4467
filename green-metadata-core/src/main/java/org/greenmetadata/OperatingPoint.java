package org.greenmetadata;

import org.greenmetadata.internal.Checks;

/**
 * One way to dim a sample's frames: a clip level, and the picture quality that it leaves.
 * Immutable.
 *
 * @param clipLevel the 8-bit value above which pixels clip, 0 to 255
 * @param psnr the PSNR in dB over the sample's frames, 0 to 255
 */
public record OperatingPoint(int clipLevel, int psnr) {
  /** The PSNR that stands for an infinite one: no pixel clips. */
  public static final int LOSSLESS = 255;

  /**
   * Creates an operating point.
   *
   * @param clipLevel 0 to 255
   * @param psnr 0 to 255 dB
   * @throws IllegalArgumentException if a value is out of range
   */
  public OperatingPoint {
    Checks.range("clip level", clipLevel, 0, 255);
    Checks.range("PSNR", psnr, 0, LOSSLESS);
  }
}

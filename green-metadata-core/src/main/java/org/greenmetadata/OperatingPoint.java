package org.greenmetadata;

import org.greenmetadata.internal.Checks;

/**
 * A clip level and the quality that it gives. Immutable.
 *
 * @param clipLevel the 8-bit value above which pixels clip, 0 to 255
 * @param psnr the PSNR in dB over the sample's frames, 0 to 255
 */
public record OperatingPoint(int clipLevel, int psnr) {
  /** The PSNR that stands for "nothing clips". */
  public static final int LOSSLESS = 255;

  /** Checks the ranges. */
  public OperatingPoint {
    Checks.range("clip level", clipLevel, 0, 255);
    Checks.range("PSNR", psnr, 0, LOSSLESS);
  }
}

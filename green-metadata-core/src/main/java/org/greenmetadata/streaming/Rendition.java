package org.greenmetadata.streaming;

import java.util.Objects;
import org.greenmetadata.internal.Checks;

/**
 * One encoding of one segment. Immutable.
 *
 * @param id its name in the manifest
 * @param bitsPerSecond the bandwidth that it needs
 * @param decodingLoad its decoding work a second, where 1 is the mean of the most demanding one
 * @param codingPsnr its quality in dB against the source, measured or estimated
 */
public record Rendition(String id, long bitsPerSecond, double decodingLoad, double codingPsnr) {
  /** Checks the ranges. */
  public Rendition {
    Objects.requireNonNull(id, "id");
    Checks.range("the bandwidth", bitsPerSecond, 0, Long.MAX_VALUE);
    Checks.real("the decoding load", decodingLoad, 0, 1e9);
    Checks.real("the coding PSNR", codingPsnr, 0, 255);
  }
}

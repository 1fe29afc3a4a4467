package org.greenmetadata.streaming;

import java.util.Objects;
import org.greenmetadata.internal.Checks;

/**
 * One encoding of one segment of an adaptive stream, such as a DASH representation's. Immutable.
 *
 * @param id its name in the manifest
 * @param bitsPerSecond the bandwidth that it needs
 * @param decodingLoad its decoding work a second, where 1 is the mean of the most demanding
 *     representation
 * @param codingPsnr its quality in dB against the source, measured or estimated
 */
public record Rendition(String id, long bitsPerSecond, double decodingLoad, double codingPsnr) {
  /**
   * Creates a rendition.
   *
   * @param id its name in the manifest
   * @param bitsPerSecond 0 or more
   * @param decodingLoad 0 to 10<sup>9</sup>
   * @param codingPsnr 0 to 255 dB
   * @throws IllegalArgumentException if a value is out of range
   */
  public Rendition {
    Objects.requireNonNull(id, "id");
    Checks.range("the bandwidth", bitsPerSecond, 0, Long.MAX_VALUE);
    Checks.real("the decoding load", decodingLoad, 0, 1e9);
    Checks.real("the coding PSNR", codingPsnr, 0, 255);
  }
}

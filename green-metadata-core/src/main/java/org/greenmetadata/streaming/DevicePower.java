package org.greenmetadata.streaming;

import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.internal.Checks;

/**
 * A model of a whole device while it streams. Immutable; all powers are in milliwatts.
 *
 * @param display the display's part
 * @param baseMilliwatts what the device draws whatever it plays
 * @param decoderMilliwatts the decoder's power at a {@link Rendition#decodingLoad} of 1
 * @param radioMilliwattsPerMegabit the network's power for each Mbit/s
 */
public record DevicePower(
    DisplayProfile display,
    double baseMilliwatts,
    double decoderMilliwatts,
    double radioMilliwattsPerMegabit) {
  /**
   * Creates a model.
   *
   * @param display the display's part
   * @param baseMilliwatts 0 to 10<sup>9</sup>
   * @param decoderMilliwatts 0 to 10<sup>9</sup>
   * @param radioMilliwattsPerMegabit 0 to 10<sup>9</sup>
   * @throws IllegalArgumentException if a power is out of range
   */
  public DevicePower {
    Checks.real("the base power", baseMilliwatts, 0, 1e9);
    Checks.real("the decoder's power", decoderMilliwatts, 0, 1e9);
    Checks.real("the radio's power", radioMilliwattsPerMegabit, 0, 1e9);
  }

  /**
   * Returns the whole device's power while it plays a rendition.
   *
   * @param rendition gives the decoder's load and the network's bit rate
   * @param displayMilliwatts the display's power at its dimmed backlight
   * @return the sum in milliwatts, including the cost of brightening the pixels
   */
  public double milliwatts(Rendition rendition, double displayMilliwatts) {
    return baseMilliwatts
        + displayMilliwatts
        + display.compensationMilliwatts()
        + decoderMilliwatts * rendition.decodingLoad()
        + radioMilliwattsPerMegabit * rendition.bitsPerSecond() / 1e6;
  }
}

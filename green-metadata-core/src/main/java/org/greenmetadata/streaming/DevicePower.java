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
  /** Checks the ranges. */
  public DevicePower {
    Checks.real("the base power", baseMilliwatts, 0, 1e9);
    Checks.real("the decoder's power", decoderMilliwatts, 0, 1e9);
    Checks.real("the radio's power", radioMilliwattsPerMegabit, 0, 1e9);
  }

  /** Returns the device's power for a rendition, given the display's own. */
  public double milliwatts(Rendition rendition, double displayMilliwatts) {
    return baseMilliwatts
        + displayMilliwatts
        + display.compensationMilliwatts()
        + decoderMilliwatts * rendition.decodingLoad()
        + radioMilliwattsPerMegabit * rendition.bitsPerSecond() / 1e6;
  }
}

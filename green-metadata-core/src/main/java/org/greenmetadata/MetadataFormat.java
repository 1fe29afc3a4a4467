package org.greenmetadata;

import java.util.List;
import org.greenmetadata.internal.Checks;

/**
 * The properties that all samples of a metadata stream share. Immutable.
 *
 * @param timescale ticks a second of the samples' times, 1 to 2<sup>32</sup> - 1
 * @param variants the kinds of display served, at least one, which differ in how fast their
 *     backlight may change; each sample has a set of values for each kind
 * @param targets the PSNR in dB that quality levels 1 to N promise for <em>every frame</em>,
 *     falling; empty if they promise none. The PSNR that a sample states is only an average over
 *     its frames.
 */
public record MetadataFormat(long timescale, Variants variants, List<Integer> targets) {
  /** The default PSNR targets of quality levels 1 to 5: 40, 35, 30, 25 and 20 dB. */
  public static final List<Integer> DEFAULT_TARGETS = List.of(40, 35, 30, 25, 20);

  /**
   * Creates a format, with a copy of the targets.
   *
   * @param timescale ticks a second, 1 to 2<sup>32</sup> - 1
   * @param variants 1 to 9 combinations of limits
   * @param targets up to 15 falling PSNRs, each 1 to 254 dB
   * @throws IllegalArgumentException if a value is out of range, or the targets do not fall
   */
  public MetadataFormat {
    Checks.range("timescale", timescale, 1, 0xFFFF_FFFFL);
    Checks.range("the number of variants", variants.size(), 1, 9);
    targets = List.copyOf(targets);
    Checks.range("the number of levels", targets.size(), 0, MetadataSet.MAX_LEVELS);
    for (int i = 0; i < targets.size(); i++) {
      Checks.range("a level's PSNR", targets.get(i), 1, OperatingPoint.LOSSLESS - 1);
      if (i > 0 && targets.get(i) >= targets.get(i - 1)) {
        throw new IllegalArgumentException("the levels' PSNRs must fall, but are " + targets);
      }
    }
  }

  /**
   * Returns this format with another timescale.
   *
   * @param timescale ticks a second, 1 to 2<sup>32</sup> - 1
   * @return a copy with the same variants and targets
   * @throws IllegalArgumentException if the timescale is out of range
   */
  public MetadataFormat withTimescale(long timescale) {
    return new MetadataFormat(timescale, variants, targets);
  }
}

package org.greenmetadata;

import java.util.List;
import org.greenmetadata.internal.Checks;

/**
 * What holds for a whole stream of samples. Immutable.
 *
 * @param timescale ticks a second, 1 to 2<sup>32</sup> - 1
 * @param variants the display limits served, at least one
 * @param targets the PSNR in dB that levels 1 to N promise for <em>every frame</em>, falling; empty
 *     if they promise none. A sample's own PSNR is an average over its frames.
 */
public record MetadataFormat(long timescale, Variants variants, List<Integer> targets) {
  /** 40, 35, 30, 25 and 20 dB. */
  public static final List<Integer> DEFAULT_TARGETS = List.of(40, 35, 30, 25, 20);

  /** Copies and checks the values. */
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

  /** Returns this format with another timescale. */
  public MetadataFormat withTimescale(long timescale) {
    return new MetadataFormat(timescale, variants, targets);
  }
}

package org.greenmetadata;

import java.util.Collections;
import java.util.List;
import org.greenmetadata.internal.Checks;

/**
 * The metadata from one frame on, until the next sample. Immutable.
 *
 * @param time the frame's presentation time in ticks of the stream's timescale
 * @param sets one set for each variant, in the order of {@link Variants#get}, all with the same
 *     number of levels
 */
public record Sample(long time, List<MetadataSet> sets) {
  /** Copies and checks the sets. */
  public Sample {
    sets = List.copyOf(sets);
    Checks.range("the number of sets", sets.size(), 1, 9);
    for (int i = 1; i < sets.size(); i++) {
      if (sets.get(i).levelCount() != sets.get(0).levelCount()) {
        throw new IllegalArgumentException("the sets of a sample differ in their number of levels");
      }
    }
  }

  /** Returns a sample at another time with as many variants and levels, which dims nothing. */
  public Sample undimmedAt(long time) {
    return new Sample(
        time, Collections.nCopies(sets.size(), MetadataSet.undimmed(sets.get(0).levelCount())));
  }

  /** Returns the same sets at another time. */
  public Sample withTime(long time) {
    return new Sample(time, sets);
  }
}

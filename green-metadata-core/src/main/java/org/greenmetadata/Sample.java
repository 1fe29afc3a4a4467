package org.greenmetadata;

import java.util.Collections;
import java.util.List;
import org.greenmetadata.internal.Checks;

/**
 * The metadata that holds from one video frame until the next sample. Immutable.
 *
 * @param time the frame's presentation time in ticks of the stream's timescale
 * @param sets one set for each variant (combination of display limits), in the order of {@link
 *     Variants#get}, all with the same number of quality levels
 */
public record Sample(long time, List<MetadataSet> sets) {
  /**
   * Creates a sample, with a copy of the list.
   *
   * @param time in ticks of the stream's timescale
   * @param sets 1 to 9 sets
   * @throws IllegalArgumentException if the number of sets is out of range, or they differ in their
   *     number of levels
   */
  public Sample {
    sets = List.copyOf(sets);
    Checks.range("the number of sets", sets.size(), 1, 9);
    for (int i = 1; i < sets.size(); i++) {
      if (sets.get(i).levelCount() != sets.get(0).levelCount()) {
        throw new IllegalArgumentException("the sets of a sample differ in their number of levels");
      }
    }
  }

  /**
   * Returns a sample that leaves the backlight full, and fits into the same stream as this one.
   *
   * @param time the new sample's time in ticks
   * @return a sample with as many sets and levels, all at the clip level 255
   */
  public Sample undimmedAt(long time) {
    return new Sample(
        time, Collections.nCopies(sets.size(), MetadataSet.undimmed(sets.get(0).levelCount())));
  }

  /**
   * Returns this sample at another time.
   *
   * @param time the new time in ticks
   * @return a sample with the same sets
   */
  public Sample withTime(long time) {
    return new Sample(time, sets);
  }
}

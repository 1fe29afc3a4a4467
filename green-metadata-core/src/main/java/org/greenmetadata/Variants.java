package org.greenmetadata;

import java.util.List;
import org.greenmetadata.internal.Checks;

/**
 * The kinds of display that a metadata stream serves. A <em>variant</em> is one combination of an
 * interval and a variation, which together are a display's {@link DisplayLimits}, and each sample
 * has a set of values for every variant. Immutable.
 *
 * <p>The lists may be empty on the wire, but then the stream carries no metadata.
 *
 * @param intervalsMillis up to three least times between two backlight changes, in milliseconds
 * @param variations up to three largest relative changes of the clip level, in units of 1/2048
 */
public record Variants(List<Integer> intervalsMillis, List<Integer> variations) {
  /** The one variant {@link DisplayLimits#DEFAULT}. */
  public static final Variants DEFAULT = of(DisplayLimits.DEFAULT);

  /**
   * Creates the variants, with copies of the lists.
   *
   * @param intervalsMillis up to three, each 0 to 65535
   * @param variations up to three, each 0 to 65535
   * @throws IllegalArgumentException if a list is too long, or a value is out of range
   */
  public Variants {
    intervalsMillis = List.copyOf(intervalsMillis);
    variations = List.copyOf(variations);
    Checks.range("the number of intervals", intervalsMillis.size(), 0, 3);
    Checks.range("the number of variations", variations.size(), 0, 3);
    intervalsMillis.forEach(interval -> Checks.range("interval", interval, 0, 0xFFFF));
    variations.forEach(variation -> Checks.range("variation", variation, 0, 0xFFFF));
  }

  /**
   * Returns the variants of a stream that serves one kind of display.
   *
   * @param limits that display's limits
   * @return one interval and one variation
   */
  public static Variants of(DisplayLimits limits) {
    return new Variants(List.of(limits.intervalMillis()), List.of(limits.variation()));
  }

  /** {@return the number of combinations, 0 to 9} */
  public int size() {
    return intervalsMillis.size() * variations.size();
  }

  /**
   * Returns one combination. The order is that of a sample's sets: all variations of the first
   * interval, then all of the second, and so on.
   *
   * @param index from 0 to {@code size() - 1}
   * @return the interval and variation at that index
   * @throws IllegalArgumentException if the index is out of range
   */
  public DisplayLimits get(int index) {
    Checks.range("variant", index, 0, size() - 1L);
    return new DisplayLimits(
        intervalsMillis.get(index / variations.size()), variations.get(index % variations.size()));
  }
}

package org.greenmetadata;

import java.util.List;
import org.greenmetadata.internal.Checks;

/**
 * The display limits that a stream serves: every combination of its intervals and variations.
 * Immutable. The lists may be empty on the wire, but then the stream carries no metadata.
 *
 * @param intervalsMillis up to three intervals in milliseconds
 * @param variations up to three variations in 1/2048
 */
public record Variants(List<Integer> intervalsMillis, List<Integer> variations) {
  /** The one variant {@link DisplayLimits#DEFAULT}. */
  public static final Variants DEFAULT = of(DisplayLimits.DEFAULT);

  /** Copies and checks the lists. */
  public Variants {
    intervalsMillis = List.copyOf(intervalsMillis);
    variations = List.copyOf(variations);
    Checks.range("the number of intervals", intervalsMillis.size(), 0, 3);
    Checks.range("the number of variations", variations.size(), 0, 3);
    intervalsMillis.forEach(interval -> Checks.range("interval", interval, 0, 0xFFFF));
    variations.forEach(variation -> Checks.range("variation", variation, 0, 0xFFFF));
  }

  /** Returns a single variant. */
  public static Variants of(DisplayLimits limits) {
    return new Variants(List.of(limits.intervalMillis()), List.of(limits.variation()));
  }

  /** Returns the number of combinations, 0 to 9. */
  public int size() {
    return intervalsMillis.size() * variations.size();
  }

  /** Returns a combination, in the order of a sample's sets: variations run inside intervals. */
  public DisplayLimits get(int index) {
    Checks.range("variant", index, 0, size() - 1L);
    return new DisplayLimits(
        intervalsMillis.get(index / variations.size()), variations.get(index % variations.size()));
  }
}

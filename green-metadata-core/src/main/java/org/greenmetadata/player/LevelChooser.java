package org.greenmetadata.player;

import java.util.Collections;
import java.util.List;
import org.greenmetadata.ContrastWindow;
import org.greenmetadata.DisplayLimits;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.OperatingPoint;
import org.greenmetadata.Sample;
import org.greenmetadata.internal.StepLimit;
import org.jspecify.annotations.Nullable;

/**
 * Picks the values in the metadata that a player follows. A sample has a set of values for each
 * <em>variant</em>, that is for each of several {@link DisplayLimits}. This class picks the variant
 * that suits a display, and from that variant's set the clip level for a <em>tier</em>.
 *
 * <p>Tiers number the qualities that a player can ask for. First come the {@link Policy}'s PSNRs,
 * one for each range of battery charge. Next is the <em>contrast tier</em> for a nearly empty
 * battery, which dims furthest and uses the contrast window. Last are the fixed quality levels 0 to
 * 15.
 */
final class LevelChooser {
  private final MetadataFormat format;
  private final Policy policy;
  private final int variant;
  private final DisplayLimits limits;

  /** Below this clip level the allowed step rounds to 0, so the level could never rise again. */
  private final int lowestClipLevel;

  LevelChooser(MetadataFormat format, DisplayLimits display, Policy policy) {
    this.format = format;
    this.policy = policy;
    List<Integer> intervals = format.variants().intervalsMillis();
    List<Integer> variations = format.variants().variations();
    // Take the fastest limits that the display can follow; if it can follow none, the slowest.
    int interval =
        intervals.stream()
            .filter(i -> i >= display.intervalMillis())
            .min(Integer::compare)
            .orElse(Collections.max(intervals));
    int variation =
        variations.stream()
            .filter(v -> v <= display.variation())
            .max(Integer::compare)
            .orElse(Collections.min(variations));
    this.variant = intervals.indexOf(interval) * variations.size() + variations.indexOf(variation);
    this.limits =
        new DisplayLimits(
            Math.max(interval, display.intervalMillis()), Math.min(variation, display.variation()));
    this.lowestClipLevel = StepLimit.forClipLevel(limits.variation()).lowestMovable();
  }

  DisplayLimits limits() {
    return limits;
  }

  int variant() {
    return variant;
  }

  /**
   * Returns the number of tiers among which the policy chooses by the battery's charge, including
   * the contrast tier.
   */
  int policyTierCount() {
    return policy.contrastTier() + 1;
  }

  int tierCount() {
    return policyTierCount() + MetadataSet.MAX_LEVELS + 1;
  }

  /** Returns the lowest clip level in a sample that gives a tier's quality. */
  int clipLevel(Sample sample, int tier) {
    MetadataSet set = sample.sets().get(variant);
    if (tier >= policyTierCount()) {
      return Math.max(
          lowestClipLevel, set.clipLevel(Math.min(tier - policyTierCount(), set.levelCount())));
    }
    int psnr = tier == policy.contrastTier() ? 0 : policy.psnrs().get(tier);
    // A target holds for every frame, while a stated PSNR is an average, so targets are preferred.
    boolean byTargets = keepsTargets(set);
    int best = set.clipLevel(0);
    for (int level = 1; level <= set.levelCount() && psnr < OperatingPoint.LOSSLESS; level++) {
      if ((byTargets ? format.targets().get(level - 1) : set.psnr(level)) >= psnr) {
        best = Math.min(best, set.clipLevel(level));
      }
    }
    return Math.max(lowestClipLevel, best);
  }

  @Nullable ContrastWindow window(Sample sample) {
    return sample.sets().get(variant).window().orElse(null);
  }

  /**
   * Returns whether a set is consistent with the format's targets. Readers assume the default
   * targets for any stream with five levels, but another writer may have used others.
   */
  private boolean keepsTargets(MetadataSet set) {
    if (format.targets().size() != set.levelCount()) {
      return false;
    }
    for (int level = 1; level <= set.levelCount(); level++) {
      if (set.psnr(level) < format.targets().get(level - 1)
          || set.clipLevel(level) > set.clipLevel(level - 1)) {
        return false;
      }
    }
    return true;
  }
}

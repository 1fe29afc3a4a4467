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

/** Picks the variant for a display, and in each sample the level for a policy's tier. */
final class LevelChooser {
  private final MetadataFormat format;
  private final Policy policy;
  private final int variant;
  private final DisplayLimits limits;
  private final int lowestClipLevel;

  LevelChooser(MetadataFormat format, DisplayLimits display, Policy policy) {
    this.format = format;
    this.policy = policy;
    List<Integer> intervals = format.variants().intervalsMillis();
    List<Integer> variations = format.variants().variations();
    // The fastest that the display can follow, or else the nearest to it.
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

  /** The policy's tiers come first; after them is one for each level. */
  int policyTierCount() {
    return policy.contrastTier() + 1;
  }

  int tierCount() {
    return policyTierCount() + MetadataSet.MAX_LEVELS + 1;
  }

  int clipLevel(Sample sample, int tier) {
    MetadataSet set = sample.sets().get(variant);
    if (tier >= policyTierCount()) {
      return Math.max(
          lowestClipLevel, set.clipLevel(Math.min(tier - policyTierCount(), set.levelCount())));
    }
    int psnr = tier == policy.contrastTier() ? 0 : policy.psnrs().get(tier);
    // A stated PSNR is an average, and a target holds for every frame, so targets come first.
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

  /** Readers assume the default targets for five levels, which another writer may not have used. */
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

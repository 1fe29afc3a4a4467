package org.greenmetadata.generate;

import java.util.function.ToIntFunction;
import org.greenmetadata.ContrastWindow;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.generate.Violation.Rule;
import org.greenmetadata.internal.StepLimit;
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.Ticks;

/**
 * The part of {@link MetadataVerifier} that needs no pictures. It checks that clip levels fall with
 * the quality level, that the contrast window is wide enough, and that both change no faster than
 * the variant's display limits allow.
 */
final class CurveChecker {
  private final Timeline timeline;
  private final ViolationCollector violations;
  private final int variant;

  private CurveChecker(Timeline timeline, ViolationCollector violations, int variant) {
    this.timeline = timeline;
    this.violations = violations;
    this.variant = variant;
  }

  static void check(Timeline timeline, ViolationCollector violations) {
    for (int variant = 0; variant < timeline.format().variants().size(); variant++) {
      new CurveChecker(timeline, violations, variant).check();
    }
  }

  private void check() {
    int levels = MetadataSet.MAX_LEVELS;
    for (Sample sample : timeline.samples()) {
      MetadataSet set = sample.sets().get(variant);
      levels = Math.min(levels, set.levelCount());
      for (int level = 1; level <= set.levelCount(); level++) {
        if (set.clipLevel(level) > set.clipLevel(level - 1)) {
          violations.add(
              Rule.QUALITY,
              variant,
              "the order",
              sample.time(),
              "is wrong: level " + level + " is above the one before");
        }
      }
      if (upper(set) - lower(set) < set.clipLevel(set.levelCount())) {
        violations.add(
            Rule.CONTRAST,
            variant,
            "the window",
            sample.time(),
            "is narrower than the lowest level");
      }
    }
    int variation = timeline.format().variants().get(variant).variation();
    StepLimit clipSteps = StepLimit.forClipLevel(variation);
    for (int level = 0; level <= levels; level++) {
      int index = level;
      checkCurve(Rule.FLICKER, "level " + level, clipSteps, set -> set.clipLevel(index));
    }
    StepLimit boundSteps = StepLimit.forWindowBound(variation);
    checkCurve(Rule.CONTRAST, "the lower bound", boundSteps, CurveChecker::lower);
    checkCurve(Rule.CONTRAST, "the upper bound", boundSteps, CurveChecker::upper);
  }

  /** Checks that one value changes by allowed steps, and holds for the interval after each. */
  private void checkCurve(
      Rule rule, String name, StepLimit steps, ToIntFunction<MetadataSet> curve) {
    long interval = 1000L * timeline.format().variants().get(variant).intervalMillis();
    int value = curve.applyAsInt(timeline.samples().get(0).sets().get(variant));
    long changedAt = Long.MIN_VALUE / 2;
    for (Sample sample : timeline.samples()) {
      int next = curve.applyAsInt(sample.sets().get(variant));
      if (next == value) {
        continue;
      }
      long micros = Ticks.toMicros(sample.time(), timeline.format().timescale());
      if (steps.toward(value, next) != next) {
        violations.add(rule, variant, name, sample.time(), "jumps from " + value + " to " + next);
      } else if (micros - changedAt + Ticks.ROUNDING_MICROS < interval) {
        violations.add(
            rule,
            variant,
            name,
            sample.time(),
            Text.format("changes again after %.1f ms", (micros - changedAt) / 1e3));
      }
      value = next;
      changedAt = micros;
    }
  }

  private static int lower(MetadataSet set) {
    return set.window().map(ContrastWindow::lower).orElse(0);
  }

  private static int upper(MetadataSet set) {
    return set.window().map(ContrastWindow::upper).orElse(set.clipLevel(set.levelCount()));
  }
}

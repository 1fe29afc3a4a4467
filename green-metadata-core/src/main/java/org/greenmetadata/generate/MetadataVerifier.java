package org.greenmetadata.generate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.generate.Violation.Rule;
import org.greenmetadata.internal.Checks;
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.picture.Histogram;

/**
 * Checks a timeline against the frames of its video. It reports the first place where each rule is
 * broken, for each variant and level. Not thread-safe.
 */
public final class MetadataVerifier {
  /** Another writer's conversion to RGB may round a few values the other way. */
  private static final double PSNR_SLACK = 0.05;

  /** For the same reason, a PSNR above this counts as lossless. */
  private static final double AS_GOOD_AS_LOSSLESS = 90;

  /** And above this, a handful of values decide the figure. */
  private static final double HIGHEST_COMPARED = 70;

  /** Frames of several encodings that are this near count as one instant. */
  private static final long SHARED_ROUNDING_MICROS = 1020;

  private final Timeline timeline;
  private final long frameTimescale;
  private final Findings findings;
  private final double[][] errors;
  private double valueCount;
  private int current = -1;
  private boolean firstFrame = true;
  private boolean shared;
  private double keptHighlights;

  /** Creates a verifier for frames timed in {@code frameTimescale} ticks a second. */
  public MetadataVerifier(Timeline timeline, long frameTimescale) {
    this.timeline = timeline;
    this.frameTimescale = Checks.range("timescale", frameTimescale, 1, 0xFFFF_FFFFL);
    this.findings = new Findings(timeline.format().variants());
    this.errors = new double[timeline.format().variants().size()][MetadataSet.MAX_LEVELS + 1];
  }

  /**
   * Lets a sample state less than its frames get, and start between frames, as one that several
   * encodings share does. Returns this object.
   */
  public MetadataVerifier allowSharedSamples() {
    shared = true;
    return this;
  }

  /**
   * Also holds every level to {@link GeneratorSettings#withKeptHighlights}, as part of rule 1.
   * Returns this object.
   */
  public MetadataVerifier requireKeptHighlights(double percent) {
    keptHighlights = Checks.real("the percentage of the highlights to keep", percent, 0, 100);
    return this;
  }

  /** Takes the next frame in presentation order. */
  public void add(long frameTime, Histogram histogram) {
    long time = advanceTo(frameTime);
    if (current < 0 || time >= timeline.endTime()) {
      findings.add(Rule.TIME, "uncovered", time, "a frame has no sample");
      return;
    }
    valueCount += (double) histogram.total();
    for (int variant = 0; variant < errors.length; variant++) {
      checkQuality(time, histogram, variant);
    }
  }

  /** Takes the next frame as one that must not be dimmed. It may be without a sample. */
  public void addUnmeasured(long frameTime) {
    long time = advanceTo(frameTime);
    if (current < 0 || time >= timeline.endTime()) {
      return;
    }
    for (MetadataSet set : timeline.samples().get(current).sets()) {
      int lowest = IntStream.rangeClosed(0, set.levelCount()).map(set::clipLevel).min().orElse(255);
      if (lowest < 255 || set.window().isPresent()) {
        findings.add(
            Rule.UNMEASURED,
            "",
            time,
            "a picture that is HDR, damaged, or beside missing ones is dimmed to " + lowest);
      }
    }
  }

  /** Returns what is broken, in order of time; nothing if all rules hold. */
  public List<Violation> finish() {
    closeSample();
    if (current + 1 < timeline.samples().size()) {
      findings.add(
          Rule.TIME,
          "surplus",
          timeline.samples().get(current + 1).time(),
          "a sample starts after the last frame");
    }
    CurveRules.check(timeline, findings);
    return findings.sorted();
  }

  /** Moves on to a frame's sample, and returns the frame's time in the timeline's ticks. */
  private long advanceTo(long frameTime) {
    long timescale = timeline.format().timescale();
    long time = Ticks.rescale(frameTime, frameTimescale, timescale);
    long slack =
        Ticks.rescale(
            shared ? SHARED_ROUNDING_MICROS : Ticks.ROUNDING_MICROS, Ticks.MICROS, timescale);
    List<Sample> samples = timeline.samples();
    while (current + 1 < samples.size() && samples.get(current + 1).time() <= time + slack) {
      closeSample();
      if (samples.get(++current).time() < time - slack && !shared) {
        String place = firstFrame ? "before the first frame" : "between two frames";
        findings.add(Rule.TIME, place, samples.get(current).time(), "a sample starts " + place);
      }
    }
    firstFrame = false;
    return time;
  }

  private void checkQuality(long time, Histogram histogram, int variant) {
    MetadataSet set = timeline.samples().get(current).sets().get(variant);
    List<Integer> targets = timeline.format().targets();
    int highlightFloor = histogram.highlightFloor(keptHighlights / 100);
    for (int level = 0; level <= set.levelCount(); level++) {
      if (set.clipLevel(level) < highlightFloor) {
        findings.add(
            Rule.QUALITY,
            variant,
            "the highlights of level " + level,
            time,
            Text.format(
                "keep %.1f %% of their light, under %s %%",
                100 * histogram.highlightShare(set.clipLevel(level)), Text.number(keptHighlights)));
      }
      double error = (double) histogram.squaredError(set.clipLevel(level));
      errors[variant][level] += error;
      double psnr = Histogram.psnrOf(error / histogram.total());
      double target =
          level == 0 ? AS_GOOD_AS_LOSSLESS : targets.isEmpty() ? 0 : targets.get(level - 1);
      if (psnr < target - PSNR_SLACK) {
        String promise =
            level == 0 ? "but must be lossless" : Text.format("under its target of %.0f", target);
        findings.add(
            Rule.QUALITY,
            variant,
            "level " + level,
            time,
            Text.format("gives %.1f dB, %s", psnr, promise));
      }
    }
  }

  private void closeSample() {
    for (int variant = 0; variant < errors.length && valueCount > 0; variant++) {
      Sample sample = timeline.samples().get(current);
      MetadataSet set = sample.sets().get(variant);
      for (int level = 1; level <= set.levelCount(); level++) {
        double psnr = Histogram.psnrOf(errors[variant][level] / valueCount);
        double difference =
            Math.min(psnr, HIGHEST_COMPARED) - Math.min(set.psnr(level), HIGHEST_COMPARED);
        if ((shared ? -difference : Math.abs(difference)) > 0.5 + PSNR_SLACK) {
          findings.add(
              Rule.HONEST_PSNR,
              variant,
              "level " + level,
              sample.time(),
              Text.format("states %d dB, but its frames get %.1f", set.psnr(level), psnr));
        }
      }
      Arrays.fill(errors[variant], 0);
    }
    valueCount = 0;
  }
}

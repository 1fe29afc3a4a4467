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
 * Checks a timeline against the decoded frames of its video. Add every frame in presentation order,
 * and then call {@link #finish}. It reports the first place where each {@linkplain Violation.Rule
 * rule} is broken, for each variant and quality level. Not thread-safe.
 */
public final class MetadataVerifier {
  /**
   * The tolerance in dB, since another writer's conversion to RGB may round a few values the other
   * way.
   */
  private static final double PSNR_SLACK = 0.05;

  /** A PSNR above this counts as lossless, again to allow for another writer's rounding. */
  private static final double AS_GOOD_AS_LOSSLESS = 90;

  /**
   * Stated PSNRs are compared only up to this, because above it a handful of pixels decide them.
   */
  private static final double HIGHEST_COMPARED = 70;

  /**
   * With shared samples, a sample this soon after a frame still applies to it, since encodings
   * round their times differently.
   */
  private static final long SHARED_ROUNDING_MICROS = 1020;

  private final Timeline timeline;
  private final long frameTimescale;
  private final ViolationCollector violations;

  /** For each variant and level, the sum over the current sample's frames so far. */
  private final double[][] squaredErrors;

  /** The number of R, G and B values behind {@link #squaredErrors}. */
  private double valueCount;

  private int sampleIndex = -1;
  private boolean firstFrame = true;
  private boolean shared;
  private double keptHighlights;

  /**
   * Creates a verifier.
   *
   * @param timeline the metadata to check
   * @param frameTimescale ticks a second of the frames' times, 1 to 2<sup>32</sup> - 1
   * @throws IllegalArgumentException if the timescale is out of range
   */
  public MetadataVerifier(Timeline timeline, long frameTimescale) {
    this.timeline = timeline;
    this.frameTimescale = Checks.range("timescale", frameTimescale, 1, 0xFFFF_FFFFL);
    this.violations = new ViolationCollector(timeline.format().variants());
    this.squaredErrors =
        new double[timeline.format().variants().size()][MetadataSet.MAX_LEVELS + 1];
  }

  /**
   * Relaxes the check for metadata that several encodings of a video share. A sample may then state
   * a lower PSNR than this encoding's frames get, and may start between two frames.
   *
   * @return this verifier
   */
  public MetadataVerifier allowSharedSamples() {
    shared = true;
    return this;
  }

  /**
   * Also checks that every level protects highlights, as {@link
   * GeneratorSettings#withKeptHighlights} does. A failure counts as {@link Violation.Rule#QUALITY}.
   *
   * @param percent how much of their light the highlights must keep, 0 to 100
   * @return this verifier
   * @throws IllegalArgumentException if the percentage is out of range
   */
  public MetadataVerifier requireKeptHighlights(double percent) {
    keptHighlights = Checks.real("the percentage of the highlights to keep", percent, 0, 100);
    return this;
  }

  /**
   * Checks the next frame in presentation order.
   *
   * @param frameTime its presentation time in ticks of the frames' timescale
   * @param histogram of the frame's R, G and B values
   */
  public void add(long frameTime, Histogram histogram) {
    long time = advanceTo(frameTime);
    if (sampleIndex < 0 || time >= timeline.endTime()) {
      violations.add(Rule.TIME, "uncovered", time, "a frame has no sample");
      return;
    }
    valueCount += (double) histogram.total();
    for (int variant = 0; variant < squaredErrors.length; variant++) {
      checkQuality(time, histogram, variant);
    }
  }

  /**
   * Checks that the next frame is not dimmed, as is required for one that is HDR, damaged or not
   * decoded. Such a frame need not have a sample.
   *
   * @param frameTime its presentation time in ticks of the frames' timescale
   */
  public void addUnmeasured(long frameTime) {
    long time = advanceTo(frameTime);
    if (sampleIndex < 0 || time >= timeline.endTime()) {
      return;
    }
    for (MetadataSet set : timeline.samples().get(sampleIndex).sets()) {
      int lowest = IntStream.rangeClosed(0, set.levelCount()).map(set::clipLevel).min().orElse(255);
      if (lowest < 255 || set.window().isPresent()) {
        violations.add(
            Rule.UNMEASURED,
            "",
            time,
            "a picture that is HDR, damaged, or beside missing ones "
                + (lowest < 255 ? "is dimmed to " + lowest : "has a contrast window"));
      }
    }
  }

  /**
   * Ends the check.
   *
   * @return the violations in order of time; empty if all rules hold
   */
  public List<Violation> finish() {
    closeSample();
    if (sampleIndex + 1 < timeline.samples().size()) {
      violations.add(
          Rule.TIME,
          "surplus",
          timeline.samples().get(sampleIndex + 1).time(),
          "a sample starts after the last frame");
    }
    CurveChecker.check(timeline, violations);
    return violations.sorted();
  }

  /** Moves on to a frame's sample, and returns the frame's time in the timeline's ticks. */
  private long advanceTo(long frameTime) {
    long timescale = timeline.format().timescale();
    long time = Ticks.rescale(frameTime, frameTimescale, timescale);
    long slack =
        Ticks.rescale(
            shared ? SHARED_ROUNDING_MICROS : Ticks.ROUNDING_MICROS, Ticks.MICROS, timescale);
    List<Sample> samples = timeline.samples();
    while (sampleIndex + 1 < samples.size()
        && samples.get(sampleIndex + 1).time() <= time + slack) {
      closeSample();
      if (samples.get(++sampleIndex).time() < time - slack && !shared) {
        String place = firstFrame ? "before the first frame" : "between two frames";
        violations.add(
            Rule.TIME, place, samples.get(sampleIndex).time(), "a sample starts " + place);
      }
    }
    firstFrame = false;
    return time;
  }

  private void checkQuality(long time, Histogram histogram, int variant) {
    MetadataSet set = timeline.samples().get(sampleIndex).sets().get(variant);
    List<Integer> targets = timeline.format().targets();
    int highlightFloor = histogram.highlightFloor(keptHighlights / 100);
    for (int level = 0; level <= set.levelCount(); level++) {
      if (set.clipLevel(level) < highlightFloor) {
        violations.add(
            Rule.QUALITY,
            variant,
            "the highlights of level " + level,
            time,
            Text.format(
                "keep %.1f %% of their light, under %s %%",
                100 * histogram.highlightShare(set.clipLevel(level)), Text.number(keptHighlights)));
      }
      double error = (double) histogram.squaredError(set.clipLevel(level));
      squaredErrors[variant][level] += error;
      double psnr = Histogram.psnrOf(error / histogram.total());
      double target =
          level == 0 ? AS_GOOD_AS_LOSSLESS : targets.isEmpty() ? 0 : targets.get(level - 1);
      if (psnr < target - PSNR_SLACK) {
        String promise =
            level == 0 ? "but must be lossless" : Text.format("under its target of %.0f", target);
        violations.add(
            Rule.QUALITY,
            variant,
            "level " + level,
            time,
            Text.format("gives %.1f dB, %s", psnr, promise));
      }
    }
  }

  /** Compares the PSNRs that the current sample states with those that its frames really got. */
  private void closeSample() {
    for (int variant = 0; variant < squaredErrors.length && valueCount > 0; variant++) {
      Sample sample = timeline.samples().get(sampleIndex);
      MetadataSet set = sample.sets().get(variant);
      for (int level = 1; level <= set.levelCount(); level++) {
        double psnr = Histogram.psnrOf(squaredErrors[variant][level] / valueCount);
        double difference =
            Math.min(psnr, HIGHEST_COMPARED) - Math.min(set.psnr(level), HIGHEST_COMPARED);
        if ((shared ? -difference : Math.abs(difference)) > 0.5 + PSNR_SLACK) {
          violations.add(
              Rule.HONEST_PSNR,
              variant,
              "level " + level,
              sample.time(),
              Text.format("states %d dB, but its frames get %.1f", set.psnr(level), psnr));
        }
      }
      Arrays.fill(squaredErrors[variant], 0);
    }
    valueCount = 0;
  }
}

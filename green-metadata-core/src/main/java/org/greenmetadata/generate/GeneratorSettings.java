package org.greenmetadata.generate;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.Variants;
import org.greenmetadata.floor.FloorMeasure;
import org.greenmetadata.internal.Checks;
import org.jspecify.annotations.Nullable;

/**
 * The options of a {@link MetadataGenerator}: its quality levels, the displays that it serves and
 * its look-ahead. Immutable; each {@code with} method returns a copy.
 */
public final class GeneratorSettings {
  /** Five levels from 40 to 20 dB, the default display limits, and full look-ahead. */
  public static final GeneratorSettings DEFAULT =
      new GeneratorSettings(MetadataFormat.DEFAULT_TARGETS, null, Variants.DEFAULT, null, 0);

  private final List<Integer> targets;
  private final @Nullable FloorMeasure measure;
  private final Variants variants;
  private final @Nullable Duration lookAhead;
  private final double highlights;

  private GeneratorSettings(
      List<Integer> targets,
      @Nullable FloorMeasure measure,
      Variants variants,
      @Nullable Duration lookAhead,
      double highlights) {
    this.highlights = highlights;
    this.targets = new MetadataFormat(1, variants, targets).targets();
    this.measure = measure;
    this.variants = variants;
    this.lookAhead = lookAhead;
    Checks.range("the number of levels", levelCount(), 1, MetadataSet.MAX_LEVELS);
    variants.variations().forEach(variation -> Checks.range("variation", variation, 2, 205));
  }

  /**
   * Defines the quality levels by PSNR, in place of any measure.
   *
   * @param targets 1 to 15 falling PSNRs from 1 to 254 dB, each of which every frame will meet
   * @return a copy with these levels
   * @throws IllegalArgumentException if a target or their number is out of range, or they do not
   *     fall
   */
  public GeneratorSettings withTargets(List<Integer> targets) {
    return new GeneratorSettings(targets, null, variants, lookAhead, highlights);
  }

  /**
   * Defines the quality levels by another measure than PSNR. The samples still state their true
   * PSNR, but promise no target.
   *
   * @param measure with 1 to 15 thresholds, the strictest first
   * @return a copy with these levels
   * @throws IllegalArgumentException if the number of thresholds is out of range, or the measure is
   *     not {@linkplain FloorMeasure#compensated compensated}
   */
  public GeneratorSettings withMeasure(FloorMeasure measure) {
    if (!measure.compensated()) {
      throw new IllegalArgumentException(
          "Green Metadata needs a measure that brightens the pixels");
    }
    return new GeneratorSettings(List.of(), measure, variants, lookAhead, highlights);
  }

  /**
   * Sets the display limits to serve.
   *
   * @param variants at least one, with variations of 2 to 205 in units of 1/2048
   * @return a copy with these variants
   * @throws IllegalArgumentException if there is no variant, or a variation is out of range
   */
  public GeneratorSettings withVariants(Variants variants) {
    return new GeneratorSettings(targets, measure, variants, lookAhead, highlights);
  }

  /**
   * Bounds the generator's delay, for live video. If the look-ahead is too short to ramp the
   * backlight up before a bright or unmeasured scene, some frames miss their PSNR target; the other
   * guarantees hold.
   *
   * @param lookAhead a frame's sample comes out at the latest when a frame this much later is added
   * @return a copy with this bound
   * @throws IllegalArgumentException if the look-ahead is negative or longer than a day
   */
  public GeneratorSettings withLookAhead(Duration lookAhead) {
    Checks.range("look-ahead in ms", lookAhead.toMillis(), 0, 86_400_000);
    return new GeneratorSettings(targets, measure, variants, lookAhead, highlights);
  }

  /**
   * Protects each frame's {@linkplain org.greenmetadata.picture.Histogram#highlight highlights} at
   * every quality level. PSNR alone lets a small bright object clip heavily.
   *
   * @param percent how much of their light the highlights keep at least, 0 to 100; 0 by default
   * @return a copy with this percentage
   * @throws IllegalArgumentException if the percentage is out of range
   */
  public GeneratorSettings withKeptHighlights(double percent) {
    return new GeneratorSettings(
        targets,
        measure,
        variants,
        lookAhead,
        Checks.real("the percentage of the highlights to keep", percent, 0, 100));
  }

  /**
   * {@return the least percentage of their light that highlights keep; 0 if they are not protected}
   */
  public double keptHighlights() {
    return highlights;
  }

  /** {@return the levels' PSNR targets in dB; empty if a measure defines the levels} */
  public List<Integer> targets() {
    return targets;
  }

  /** {@return the measure that defines the levels in place of PSNR targets, if any} */
  public Optional<FloorMeasure> measure() {
    return Optional.ofNullable(measure);
  }

  /** {@return the number of quality levels beside the lossless level 0} */
  public int levelCount() {
    return measure == null ? targets.size() : measure.levelCount();
  }

  /** {@return the display limits to serve} */
  public Variants variants() {
    return variants;
  }

  /**
   * {@return the bound on the generator's delay} If it is empty, the generator looks far enough
   * ahead for the longest ramp.
   */
  public Optional<Duration> lookAhead() {
    return Optional.ofNullable(lookAhead);
  }

  /**
   * {@return a text that differs whenever the settings do, as a key for cached or recorded results}
   * It is the same in every release. A {@linkplain #withMeasure measure} is code and is not part of
   * the text, so a caller that sets one must add a name for it.
   */
  public String identity() {
    // Stored keys depend on this form. Append a new option as ";name=value", and only if it is set.
    return targets.toString()
        + variants.intervalsMillis()
        + variants.variations()
        + highlights
        + "/"
        + (lookAhead == null ? -1 : lookAhead.toMillis());
  }

  /**
   * Returns the format of the samples that these settings produce.
   *
   * @param timescale ticks a second of the frames' times, 1 to 2<sup>32</sup> - 1
   * @return the timescale with these settings' variants and targets
   * @throws IllegalArgumentException if the timescale is out of range
   */
  public MetadataFormat format(long timescale) {
    return new MetadataFormat(timescale, variants, targets);
  }
}

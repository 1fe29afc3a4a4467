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
 * What a {@link MetadataGenerator} produces. Immutable; each {@code with} method returns a copy.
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
   * Sets the levels: 1 to 15 falling PSNRs in dB, each of which every frame will meet.
   *
   * @throws IllegalArgumentException if there are too few or too many, or they do not fall
   */
  public GeneratorSettings withTargets(List<Integer> targets) {
    return new GeneratorSettings(targets, null, variants, lookAhead, highlights);
  }

  /**
   * Takes the levels from another measure, with its strictest threshold first. The samples still
   * state their true PSNR, but promise no target.
   *
   * @throws IllegalArgumentException if the measure is for players that leave the pixels alone
   */
  public GeneratorSettings withMeasure(FloorMeasure measure) {
    if (!measure.compensated()) {
      throw new IllegalArgumentException(
          "Green Metadata needs a measure that brightens the pixels");
    }
    return new GeneratorSettings(List.of(), measure, variants, lookAhead, highlights);
  }

  /**
   * Sets the display limits to serve. Variations are in 1/2048.
   *
   * @throws IllegalArgumentException unless each variation is 2 to 205
   */
  public GeneratorSettings withVariants(Variants variants) {
    return new GeneratorSettings(targets, measure, variants, lookAhead, highlights);
  }

  /**
   * Bounds the delay, for live video: a sample comes out at the latest with the first frame that is
   * this much later. Where that is too short to ramp up before a bright or unmeasured scene, frames
   * miss their target; the other guarantees hold.
   *
   * @throws IllegalArgumentException if it is negative or longer than a day
   */
  public GeneratorSettings withLookAhead(Duration lookAhead) {
    Checks.range("look-ahead in ms", lookAhead.toMillis(), 0, 86_400_000);
    return new GeneratorSettings(targets, measure, variants, lookAhead, highlights);
  }

  /**
   * Adds a floor to every level: each frame's {@linkplain
   * org.greenmetadata.picture.Histogram#highlight highlights} keep at least this percentage of
   * their light, 0 to 100. PSNR alone, which is the default, lets a small bright thing be crushed.
   *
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

  /** Returns the percentage of their light that highlights keep; 0 if there is no such floor. */
  public double keptHighlights() {
    return highlights;
  }

  /** Returns the levels' PSNRs in dB; empty if a measure sets the levels. */
  public List<Integer> targets() {
    return targets;
  }

  /** Returns the measure that sets the levels in place of PSNR targets, if any. */
  public Optional<FloorMeasure> measure() {
    return Optional.ofNullable(measure);
  }

  /** Returns the number of levels beside level 0. */
  public int levelCount() {
    return measure == null ? targets.size() : measure.levelCount();
  }

  /** Returns the display limits to serve. */
  public Variants variants() {
    return variants;
  }

  /** Returns the bound on the delay; without one the generator waits for the longest ramp. */
  public Optional<Duration> lookAhead() {
    return Optional.ofNullable(lookAhead);
  }

  /**
   * Returns a text that differs whenever the settings do, to name cached or recorded results by. It
   * is the same in every release. A {@linkplain #withMeasure measure} is code and is not part of
   * it, so a caller that sets one adds a name of its own.
   */
  public String identity() {
    // Stored names hold this form. Append a new option as ";name=value", and only when it is set.
    return targets.toString()
        + variants.intervalsMillis()
        + variants.variations()
        + highlights
        + "/"
        + (lookAhead == null ? -1 : lookAhead.toMillis());
  }

  /** Returns the format of the samples, for frames timed in {@code timescale} ticks a second. */
  public MetadataFormat format(long timescale) {
    return new MetadataFormat(timescale, variants, targets);
  }
}

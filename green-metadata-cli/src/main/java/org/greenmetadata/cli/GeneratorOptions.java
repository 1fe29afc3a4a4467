package org.greenmetadata.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.greenmetadata.Variants;
import org.greenmetadata.floor.FloorMeasure;
import org.greenmetadata.floor.GridMeasure;
import org.greenmetadata.generate.GeneratorSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The options that say which quality levels an analysis generates, and for which display limits.
 */
final class GeneratorOptions {
  static final String[] NAMES = {
    "--levels", "--interval", "--variation", "--method", "--keep-highlights"
  };

  static final String NOT_WITH_METADATA =
      "--metadata already has its levels and display limits, so it takes none of "
          + String.join(", ", NAMES);

  enum Method {
    PSNR,
    PERCENTILE,
    GRID
  }

  @Option(
      names = "--levels",
      split = ",",
      paramLabel = "DB",
      description =
          "Up to 15 falling PSNRs. Default: 40,35,30,25,20. For percentile and grid, rising percentages of clipped pixels. Default: 0.5,1,2,5,10.")
  private double @Nullable [] levels;

  @Option(
      names = "--interval",
      split = ",",
      paramLabel = "MS",
      description =
          "The shortest time between two changes of the backlight. Up to three values. Default: 30.")
  private List<Integer> intervals = new ArrayList<>();

  @Option(
      names = "--variation",
      split = ",",
      paramLabel = "N",
      description =
          "The largest step of the clip level, 2 to 205, in 1/2048. Up to three values. Default: 31.")
  private List<Integer> variations = new ArrayList<>();

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "What sets the levels: psnr (default), percentile or grid.")
  private Method method = Method.PSNR;

  @Mixin private HighlightOptions highlights = new HighlightOptions();

  GeneratorSettings settings() {
    return BadUsage.checking(
        () ->
            withLevels(highlights.applyTo(GeneratorSettings.DEFAULT))
                .withVariants(
                    new Variants(
                        intervals.isEmpty() ? Variants.DEFAULT.intervalsMillis() : intervals,
                        variations.isEmpty() ? Variants.DEFAULT.variations() : variations)));
  }

  private GeneratorSettings withLevels(GeneratorSettings settings) {
    if (method == Method.PSNR) {
      if (levels != null && Arrays.stream(levels).anyMatch(level -> level != Math.rint(level))) {
        throw new BadUsage("--levels takes whole numbers of dB");
      }
      return levels == null
          ? settings
          : settings.withTargets(Arrays.stream(levels).mapToObj(level -> (int) level).toList());
    }
    double[] percents = levels == null ? new double[] {0.5, 1, 2, 5, 10} : levels;
    if (IntStream.range(1, percents.length).anyMatch(i -> percents[i] <= percents[i - 1])) {
      throw new BadUsage("the percentages of --levels must rise");
    }
    return settings.withMeasure(
        method == Method.GRID ? GridMeasure.of(percents) : FloorMeasure.percentile(percents));
  }

  /**
   * Returns the label that names the measure in a batch's records and the service's cache. Stored
   * records hold this label, so its form must not change; a new option belongs in {@link
   * GeneratorSettings#identity}.
   */
  String recordedLabel() {
    return method
        + Arrays.toString(levels)
        + intervals
        + variations
        + (highlights.percent == 0 ? "" : "keep" + highlights.percent);
  }
}

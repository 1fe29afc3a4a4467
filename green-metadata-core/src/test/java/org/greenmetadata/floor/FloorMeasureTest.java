package org.greenmetadata.floor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.greenmetadata.Clips;
import org.greenmetadata.OperatingPoint;
import org.greenmetadata.Sample;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.MetadataGenerator;
import org.greenmetadata.picture.HistogramCounter;
import org.greenmetadata.picture.Picture;
import org.junit.jupiter.api.Test;

class FloorMeasureTest {
  /** Wang et al.'s definition, window by window. */
  private static double ssimByDefinition(double[][] a, double scale) {
    double sum = 0;
    int windows = 0;
    for (int top = 0; top + 8 <= a.length; top += 4) {
      for (int left = 0; left + 8 <= a[0].length; left += 4, windows++) {
        int from = left;
        double[] x =
            Arrays.stream(a, top, top + 8)
                .flatMapToDouble(row -> Arrays.stream(row, from, from + 8))
                .toArray();
        double[] y = Arrays.stream(x).map(value -> value * scale).toArray();
        double mx = Arrays.stream(x).sum() / 64;
        double my = Arrays.stream(y).sum() / 64;
        double variances =
            IntStream.range(0, 64)
                    .mapToDouble(i -> Math.pow(x[i] - mx, 2) + Math.pow(y[i] - my, 2))
                    .sum()
                / 63;
        double covariance =
            IntStream.range(0, 64).mapToDouble(i -> (x[i] - mx) * (y[i] - my)).sum() / 63;
        sum +=
            (2 * mx * my + 6.5025)
                * (2 * covariance + 58.5225)
                / ((mx * mx + my * my + 6.5025) * (variances + 58.5225));
      }
    }
    return sum / windows;
  }

  @Test
  void theSsimFloorIsTheLowestScaleThatKeepsTheIndex() {
    Random random = new Random(1);
    for (int spread : new int[] {2, 20, 200}) {
      double[][] luma =
          IntStream.range(0, 37)
              .mapToObj(
                  y ->
                      IntStream.range(0, 50).mapToDouble(x -> x + random.nextInt(spread)).toArray())
              .toArray(double[][]::new);
      double[] indexes = {0.99, 0.9, 0.6};
      int[] floors =
          FloorMeasure.ssim(indexes).floors(Clips.grey(50, 37, (x, y) -> (int) luma[y][x]));
      for (int i = 0; i < 3; i++) {
        assertThat(indexes[i])
            .isBetween(
                ssimByDefinition(luma, (floors[i] - 1) / 255.0),
                ssimByDefinition(luma, floors[i] / 255.0) + 1e-5);
      }
    }
    assertThat(FloorMeasure.ssim(1, 0.9).floors(Clips.grey(2, 3, (x, y) -> 200)))
        .containsExactly(255, 160);
    assertThat(FloorMeasure.ssim(1).floors(Clips.grey(16, 16, (x, y) -> 0))).containsExactly(0);
  }

  @Test
  void thePercentileEqualsSorting() {
    int[] luma = new Random(2).ints(1000, 0, 250).toArray();
    int[] sorted = Arrays.stream(luma).sorted().toArray();
    assertThat(
            FloorMeasure.percentile(0, 2, 10)
                .floors(Clips.grey(40, 25, (x, y) -> luma[40 * y + x])))
        .containsExactly(sorted[999], sorted[979], sorted[899]);
  }

  @Test
  void theGridClipsScatteredHighlightsButNotOneBrightPatch() {
    Picture scattered = Clips.grey(120, 120, (x, y) -> x % 10 == 4 && y % 10 == 4 ? 250 : 80);
    Picture patch =
        Clips.grey(120, 120, (x, y) -> x >= 54 && x < 66 && y >= 54 && y < 66 ? 250 : 80);
    assertThat(new HistogramCounter().count(scattered))
        .isEqualTo(new HistogramCounter().count(patch));
    assertThat(GridMeasure.of(4).floors(scattered)).containsExactly(80);
    assertThat(GridMeasure.of(4).floors(patch)).containsExactly(250);
    assertThat(FloorMeasure.percentile(4).floors(patch)).containsExactly(80);
  }

  @Test
  void theGridEqualsThePapersSearch() {
    Random random = new Random(3);
    for (int run = 0; run < 30; run++) {
      int[] peaks = random.ints(16, 20, 256).toArray();
      int[][] luma =
          IntStream.range(0, 48)
              .mapToObj(
                  y ->
                      IntStream.range(0, 48)
                          .map(x -> random.nextInt(peaks[y / 12 * 4 + x / 12]))
                          .toArray())
              .toArray(int[][]::new);
      IntPredicate acceptable =
          clip ->
              IntStream.range(0, 9)
                  .allMatch(
                      group ->
                          IntStream.range(0, 4)
                                  .filter(
                                      member -> {
                                        int left = 12 * (group % 3 + member % 2);
                                        int top = 12 * (group / 3 + member / 2);
                                        return IntStream.range(0, 16)
                                                .filter(
                                                    i ->
                                                        luma[top + 3 * (i / 4)][left + 3 * (i % 4)]
                                                            > clip)
                                                .count()
                                            > 0.1 * 16;
                                      })
                                  .count()
                              <= 2);
      assertThat(
              GridMeasure.of(10)
                  .withBlocks(4, 4)
                  .withDownsampling(3)
                  .floors(Clips.grey(48, 48, (x, y) -> luma[y][x])))
          .containsExactly(IntStream.range(0, 256).filter(acceptable).findFirst().orElseThrow());
    }
  }

  @Test
  void aFrameStepReusesTheLastFloorsAndThePsnrStaysHonest() {
    List<Sample> samples = new ArrayList<>();
    MetadataGenerator generator =
        new MetadataGenerator(
            GeneratorSettings.DEFAULT.withMeasure(GridMeasure.of(4).withFrameStep(2)),
            25,
            samples::add);
    generator.add(0, Clips.grey(24, 24, (x, y) -> 100));
    generator.add(1, Clips.grey(24, 24, (x, y) -> 110));
    generator.finish();
    // Half the values are 10 too high: 10 log10(255^2 / 50) = 31.1 dB.
    assertThat(samples.get(samples.size() - 1).sets().get(0).points())
        .containsExactly(new OperatingPoint(100, samples.size() == 1 ? 31 : 28));
  }
}

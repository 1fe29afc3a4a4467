package org.greenmetadata.generate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.greenmetadata.Timeline;
import org.greenmetadata.picture.Histogram;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HighlightsTest {
  private static final int VALUES = 30_000;

  /** Dark frames with a lamp of any size and brightness, as sorted values. */
  private static int[] frame(Random random) {
    int lamp = 100 + random.nextInt(156);
    int size = random.nextInt(80);
    return IntStream.range(0, VALUES).map(i -> i < size ? lamp - i % 5 : i % 70).sorted().toArray();
  }

  private static Histogram histogramOf(int[] values) {
    long[] counts = new long[256];
    Arrays.stream(values).forEach(value -> counts[value]++);
    return Histogram.of(counts);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 50, 70, 100})
  void everyFramesHighlightsKeepTheirLightAtEveryLevel(double percent) {
    Random random = new Random(1);
    List<int[]> frames = Stream.generate(() -> frame(random)).limit(60).toList();
    GeneratorSettings settings =
        GeneratorSettings.DEFAULT.withKeptHighlights(percent).withTargets(List.of(40, 25));
    Timeline.Builder samples = Timeline.builder(settings.format(25));
    MetadataGenerator generator = new MetadataGenerator(settings, 25, samples::add);
    for (int time = 0; time < frames.size(); time++) {
      generator.add(time, histogramOf(frames.get(time)));
    }
    generator.finish();
    Timeline timeline = samples.build(frames.size());

    MetadataVerifier same = new MetadataVerifier(timeline, 25).requireKeptHighlights(percent);
    MetadataVerifier all = new MetadataVerifier(timeline, 25).requireKeptHighlights(100);
    double worst = 1;
    for (int time = 0; time < frames.size(); time++) {
      double highlight = frames.get(time)[VALUES * 999 / 1000 - 1];
      worst =
          Math.min(
              worst,
              Math.pow(
                  timeline.sampleAt(time).orElseThrow().sets().get(0).clipLevel(2) / highlight,
                  2.2));
      same.add(time, histogramOf(frames.get(time)));
      all.add(time, histogramOf(frames.get(time)));
    }
    assertThat(100 * worst).isBetween(percent, percent == 0 ? 20 : percent + 2);
    assertThat(generator.worstHighlights(0, 2)).isCloseTo(worst, within(1e-9));
    assertThat(same.finish()).isEmpty();
    assertThat(all.finish().isEmpty()).isEqualTo(percent == 100);
  }
}

package org.greenmetadata.generate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.greenmetadata.Clips;
import org.greenmetadata.Clips.Frame;
import org.greenmetadata.ContrastWindow;
import org.greenmetadata.DisplayLimits;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.Variants;
import org.greenmetadata.picture.Histogram;
import org.junit.jupiter.api.Test;

class MetadataGeneratorTest {
  private static GeneratorSettings randomSettings(Random random) {
    List<Integer> intervals =
        List.of(30, 0, 100, 1000, 17).subList(random.nextInt(3), 3 + random.nextInt(3));
    List<Integer> variations =
        List.of(31, 2, 205, 9, 16).subList(random.nextInt(3), 3 + random.nextInt(3));
    return GeneratorSettings.DEFAULT
        .withTargets(random.nextBoolean() ? MetadataFormat.DEFAULT_TARGETS : List.of(45, 12))
        .withVariants(
            random.nextBoolean()
                ? Variants.DEFAULT
                : new Variants(
                    intervals.stream().limit(3).toList(), variations.stream().limit(3).toList()));
  }

  @Test
  void floorsAreTheLowestValuesThatMeetExpression8() {
    for (Frame frame : Clips.random(new Random(3), 300)) {
      for (int target : new int[] {60, 40, 20, 5}) {
        int lowest =
            IntStream.range(0, 256)
                .filter(x -> PaperAlgorithms.expression8(List.of(frame.histogram()), x) >= target)
                .findFirst()
                .orElseThrow();
        assertThat(frame.histogram().floor(target)).isEqualTo(lowest);
      }
    }
  }

  @Test
  void theWindowSearchEqualsAlgorithm1() {
    Random random = new Random(4);
    for (int run = 0; run < 600; run++) {
      Histogram histogram =
          Clips.random(random, 1)
              .get(0)
              .histogram()
              .plus(Clips.random(random, 1).get(0).histogram());
      long[] counts = IntStream.range(0, 256).mapToLong(histogram::count).toArray();
      long[] cdf = counts.clone();
      Arrays.parallelPrefix(cdf, Long::sum);
      int x = 1 + random.nextInt(255);
      ContrastSearch.Window window = ContrastSearch.find(counts, x);
      assertThat(new int[] {window.lower(), window.upper()})
          .isEqualTo(PaperAlgorithms.getContrastMetadata(x, cdf));
    }
  }

  @Test
  void smoothingEqualsAlgorithm2OnWholeNumbersAcrossManyLookAheads() {
    // Scenes differ enough to be groups of their own, so grouping changes no floor.
    Random random = new Random(5);
    int[] scenes = random.ints(60, 0, 5).map(i -> new int[] {0, 0, 100, 180, 255}[i]).toArray();
    List<Frame> clip = Clips.at25Hz(60 * 70, i -> Clips.flat(scenes[i / 70]));
    Timeline timeline = Clips.generate(GeneratorSettings.DEFAULT, clip);
    double[] floors =
        clip.stream().mapToDouble(frame -> Math.max(67, frame.histogram().max())).toArray();
    double[] whole =
        PaperAlgorithms.smoothBsfs(floors, 31 / 2048.0, value -> Math.ceil(value - 1e-9));
    double[] real = PaperAlgorithms.smoothBsfs(floors, 31 / 2048.0, value -> value);
    for (int i = 0; i < clip.size(); i++) {
      double x = timeline.sampleAt(clip.get(i).time()).orElseThrow().sets().get(0).clipLevel(0);
      assertThat(x).isEqualTo(whole[i]).isGreaterThanOrEqualTo(real[i] - 1e-9);
    }
  }

  @Test
  void aSteadySceneIsOneSampleWithTheWindowOfAlgorithm1() {
    Histogram scene = Clips.bell(150, 25, 230);
    Timeline timeline = Clips.generate(GeneratorSettings.DEFAULT, Clips.at25Hz(1000, i -> scene));
    long[] cdf = IntStream.range(0, 256).mapToLong(scene::count).toArray();
    Arrays.parallelPrefix(cdf, Long::sum);
    assertThat(timeline.samples()).hasSize(1);
    MetadataSet set = timeline.samples().get(0).sets().get(0);
    int[] window = PaperAlgorithms.getContrastMetadata(scene.floor(20), cdf);
    assertThat(set.window()).contains(new ContrastWindow(window[0], window[1]));
  }

  @Test
  void keepsItsGuaranteesOnRandomClips() {
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed * 7919L);
      List<Frame> clip = Clips.random(random, seed < 8 ? 1 + seed : 900);
      Timeline timeline = Clips.generate(randomSettings(random), clip);
      Guarantees.check(timeline, clip, true);
      assertThat(MetadataVerifierTest.verify(timeline, clip)).isEmpty();
    }
  }

  @Test
  void aShortLookAheadBoundsTheDelayAndGivesUpOnlyQuality() {
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed * 104_729L);
      int millis = new int[] {0, 100, 500, 2500}[seed % 4];
      GeneratorSettings settings = randomSettings(random).withLookAhead(Duration.ofMillis(millis));
      List<Frame> clip = Clips.random(random, 500);
      Timeline.Builder builder = Timeline.builder(settings.format(Clips.TIMESCALE));
      long[] previousFrame = {clip.get(0).time() - 1};
      MetadataGenerator generator =
          new MetadataGenerator(
              settings,
              Clips.TIMESCALE,
              sample -> {
                assertThat(previousFrame[0] - sample.time()).isLessThan(millis * 120L);
                builder.add(sample);
              });
      for (Frame frame : clip) {
        generator.add(frame.time(), frame.histogram());
        previousFrame[0] = frame.time();
      }
      generator.finish();
      Guarantees.check(builder.build(previousFrame[0] + 1), clip, false);
    }
  }

  @Test
  void theStreamEqualsPlanningTheWholeVideoAtOnce() {
    for (int seed = 0; seed < 8; seed++) {
      List<Frame> clip = Clips.random(new Random(seed * 31L + 7), 3000);
      VariantPlanner planner = new VariantPlanner(0, DisplayLimits.DEFAULT, 5, Clips.TIMESCALE);
      List<PendingFrame> all = new ArrayList<>();
      FrameGroup group = null;
      for (Frame frame : clip) {
        Histogram h = frame.histogram();
        int[] needs = {h.max(), h.floor(40), h.floor(35), h.floor(30), h.floor(25), h.floor(20)};
        group = FrameGroup.extend(group, frame.time(), Clips.TIMESCALE, h, needs);
        all.add(new PendingFrame(frame.time(), h, needs, group, 1));
        planner.admit(all.get(all.size() - 1));
      }
      planner.plan(all, all.size());
      Timeline streamed = Clips.generate(GeneratorSettings.DEFAULT, clip);
      for (PendingFrame frame : all) {
        PlannedValues planned = frame.values[0];
        assertThat(Guarantees.curves(streamed.sampleAt(frame.time).orElseThrow().sets().get(0)))
            .startsWith(planned.clipLevels)
            .endsWith(planned.writtenLower(), planned.upper);
      }
    }
  }

  @Test
  void samplesAreOutputBeforeTheLastFrameIsAdded() {
    List<Sample> out = new ArrayList<>();
    MetadataGenerator generator = new MetadataGenerator(GeneratorSettings.DEFAULT, 25, out::add);
    for (int i = 0; i < 5000; i++) {
      generator.add(i, Clips.flat(90));
    }
    assertThat(out.get(out.size() - 1).time()).isGreaterThan(5000 - 700);
    assertThatThrownBy(() -> generator.add(4999, Clips.flat(90))).hasMessageContaining("must rise");
  }

  @Test
  void anUnmeasuredFrameIsUndimmedAndTheRampsLieAroundIt() {
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      GeneratorSettings settings =
          GeneratorSettings.DEFAULT.withVariants(new Variants(List.of(30, 200), List.of(31, 205)));
      List<Frame> clip = Clips.random(random, 1500);
      Set<Integer> unmeasured = random.ints(4, 0, clip.size()).boxed().collect(Collectors.toSet());
      Timeline.Builder samples = Timeline.builder(settings.format(Clips.TIMESCALE));
      MetadataGenerator generator = new MetadataGenerator(settings, Clips.TIMESCALE, samples::add);
      for (int i = 0; i < clip.size(); i++) {
        if (unmeasured.contains(i)) {
          generator.add(clip.get(i).time(), MeasuredFrame.UNMEASURED);
        } else {
          generator.add(clip.get(i).time(), clip.get(i).histogram());
        }
      }
      generator.finish();
      Timeline timeline = samples.build(clip.get(clip.size() - 1).time() + 1);
      assertThat(
              unmeasured.stream()
                  .flatMap(
                      i -> timeline.sampleAt(clip.get(i).time()).orElseThrow().sets().stream()))
          .containsOnly(MetadataSet.undimmed(5));
      MetadataVerifier verifier = new MetadataVerifier(timeline, Clips.TIMESCALE);
      clip.forEach(frame -> verifier.add(frame.time(), frame.histogram()));
      assertThat(verifier.finish()).as("seed %d", seed).isEmpty();
    }
  }
}

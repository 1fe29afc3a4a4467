package org.greenmetadata.player;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.greenmetadata.Clips;
import org.greenmetadata.Clips.Frame;
import org.greenmetadata.ContrastWindow;
import org.greenmetadata.DisplayLimits;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.OperatingPoint;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.Transfer;
import org.greenmetadata.Variants;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.display.PowerModel;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.picture.Histogram;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PowerOptimizerTest {
  private static final MetadataFormat MILLIS =
      new MetadataFormat(1000, Variants.DEFAULT, List.of());
  private static final MetadataSet STEADY =
      Clips.set(240, 220, 41, 200, 36, 180, 30, 160, 25, 140, 20)
          .withWindow(new ContrastWindow(20, 180));
  private static final Timeline MINUTE =
      Timeline.of(MILLIS, List.of(new Sample(0, List.of(STEADY))), 60_000);

  private static long micros(Frame frame) {
    return Math.floorDiv(frame.time() * 1_000_000, Clips.TIMESCALE);
  }

  private static int clipLevel(Adjustment adjustment) {
    return (int) Math.round(255 * Math.pow(adjustment.backlight(), 1 / 2.2));
  }

  private static DisplayProfile randomDisplay(Random random) {
    return DisplayProfile.DEFAULT.toBuilder()
        .gamma(random.nextDouble(1.5, 2.6))
        .minimumBacklight(random.nextDouble(0.001, 0.6))
        .steps(new int[] {0, 0, 7, 255}[random.nextInt(4)])
        .responseExponent(random.nextDouble(0.7, 2))
        .limits(
            random.nextBoolean()
                ? DisplayLimits.DEFAULT
                : new DisplayLimits(random.nextInt(200), 5 + random.nextInt(100)))
        .build();
  }

  /**
   * Returns metadata as another writer might make it: each frame's own clip levels without
   * smoothing, levels in any order, and random windows.
   */
  private static Timeline unsmoothed(List<Frame> clip, Random random) {
    Timeline.Builder builder =
        Timeline.builder(
            new MetadataFormat(Clips.TIMESCALE, Variants.DEFAULT, MetadataFormat.DEFAULT_TARGETS));
    for (Frame frame : clip) {
      Histogram h = frame.histogram();
      List<OperatingPoint> points =
          Stream.of(25, 40, 20, 30, 35)
              .map(h::floor)
              .map(x -> new OperatingPoint(x, (int) Math.round(Math.min(255, h.psnr(x)))))
              .toList();
      ContrastWindow window = new ContrastWindow(1 + (h.max() * 7) % 255, random.nextInt(256));
      builder.add(
          new Sample(frame.time(), List.of(MetadataSet.of(h.max(), points).withWindow(window))));
    }
    return builder.build(clip.get(clip.size() - 1).time() + 4800);
  }

  @ParameterizedTest
  @CsvSource({"100,220", "70.1,220", "70,200", "40.1,200", "40,160", "10,160", "9.9,140", "0,140"})
  void theDefaultPolicyPicksByBattery(double battery, int expected) {
    PowerOptimizer optimizer = PowerOptimizer.builder().build(MINUTE);
    optimizer.setBattery(battery);
    Adjustment adjustment = optimizer.update(0);
    assertThat(adjustment.backlight()).isCloseTo(Math.pow(expected / 255.0, 2.2), within(1e-12));
    assertThat(adjustment.gain()).isCloseTo(255.0 / (battery < 10 ? 160 : expected), within(1e-9));
    assertThat(adjustment.offset()).isCloseTo(battery < 10 ? -20 / 160.0 : 0, within(1e-9));
  }

  @Test
  void losslessAndNoLevelGoodEnoughUseLevelZero() {
    for (Policy policy : List.of(Policy.LOSSLESS, Policy.of(List.of(0.0), List.of(42)))) {
      assertThat(clipLevel(PowerOptimizer.builder().policy(policy).build(MINUTE).update(0)))
          .isEqualTo(240);
    }
  }

  @Test
  void aWaveringBatteryChangesTheTierOnce() {
    PowerOptimizer optimizer = PowerOptimizer.builder().build(MINUTE);
    List<Integer> targets = new ArrayList<>();
    for (double battery : new double[] {71, 70, 71, 69, 72, 72.1, 9, 11, 12}) {
      optimizer.setBattery(battery);
      targets.add(optimizer.targetPsnr().orElse(0));
    }
    assertThat(targets).containsExactly(40, 35, 35, 35, 35, 40, 0, 0, 25);
  }

  @Test
  void picksTheFastestVariantThatTheDisplayCanFollow() {
    MetadataFormat format =
        new MetadataFormat(
            1000, new Variants(List.of(200, 10, 50), List.of(100, 20, 10)), List.of());
    List<MetadataSet> sets =
        IntStream.range(0, 9).mapToObj(i -> Clips.set(255, 210 + i, 45)).toList();
    PowerOptimizer optimizer =
        PowerOptimizer.builder().build(Timeline.of(format, List.of(new Sample(0, sets)), 9));
    assertThat(optimizer.limits()).isEqualTo(new DisplayLimits(50, 20));
    assertThat(clipLevel(optimizer.update(0))).isEqualTo(217);
  }

  @Test
  void aSetLevelIsRampedToAndHoldsWhateverTheBattery() {
    PowerOptimizer optimizer = PowerOptimizer.builder().build(MINUTE);
    optimizer.update(0);
    optimizer.setLevel(3);
    int[] levels =
        IntStream.range(1, 30).map(i -> clipLevel(optimizer.update(i * 40_000L))).toArray();
    assertThat(levels).startsWith(217, 214).endsWith(180, 180);
    optimizer.setBattery(50);
    assertThat(clipLevel(optimizer.update(1_200_000))).isEqualTo(180);
    optimizer.followBattery();
    assertThat(optimizer.targetPsnr()).hasValue(35);
  }

  @Test
  void oneSlowFrameDoesNotMakeAllLaterRampsStartEarly() {
    Timeline timeline = Timeline.of(MILLIS, List.of(flat(0, 100), flat(30_000, 250)), 60_000);
    PowerOptimizer optimizer = PowerOptimizer.builder().build(timeline);
    optimizer.update(0);
    for (long micros = 1_000_000; micros < 20_000_000; micros += 40_000) {
      optimizer.update(micros);
    }
    // At one step a second, the ramp to 250 would be well under way.
    assertThat(clipLevel(optimizer.update(20_000_000))).isEqualTo(100);
  }

  private static Sample flat(long time, int clipLevel) {
    return new Sample(
        time, List.of(MetadataSet.of(clipLevel, List.of(new OperatingPoint(clipLevel, 50)))));
  }

  @Test
  void hdrIsLeftUndimmed() {
    for (Transfer transfer : List.of(Transfer.PQ, Transfer.HLG)) {
      assertThat(PowerOptimizer.builder().transfer(transfer).build(MINUTE).update(0))
          .hasToString(Adjustment.NONE.toString());
    }
  }

  @Test
  void rampsToFullWhenTheFeedStopsButJumpsOnASeek() {
    PowerOptimizer live =
        PowerOptimizer.builder().liveTimeout(Duration.ofSeconds(1)).buildLive(MILLIS);
    live.offer(MINUTE.samples().get(0));
    int[] levels = IntStream.range(0, 50).map(i -> clipLevel(live.update(i * 40_000L))).toArray();
    assertThat(Arrays.copyOfRange(levels, 23, 28)).containsExactly(220, 220, 223, 226, 229);
    assertThat(levels[49]).isEqualTo(255);
    live.offer(MINUTE.samples().get(0));
    live.seek();
    assertThat(clipLevel(live.update(0))).isEqualTo(220);
  }

  @Test
  void theGpuCostDecidesWhetherDimmingPaysOff() {
    // At 220 the Nexus 9 saves 2897 * (1 - 185/255) = 795 mW, and at 200 it saves 1193; its GPU
    // takes 867.
    PowerOptimizer optimizer =
        PowerOptimizer.builder().display(DisplayProfile.devices().get("nexus-9")).build(MINUTE);
    assertThat(optimizer.paysOff()).isFalse();
    optimizer.setBattery(50);
    assertThat(optimizer.paysOff()).isTrue();
  }

  @Test
  void followsGeneratedMetadataExactly() {
    for (int seed = 0; seed < 20; seed++) {
      List<Frame> clip = Clips.random(new Random(seed * 7919L), 800);
      Timeline timeline = Clips.generate(GeneratorSettings.DEFAULT, clip);
      PowerOptimizer optimizer = PowerOptimizer.builder().build(timeline);
      for (Frame frame : clip) {
        int x = timeline.sampleAt(frame.time()).orElseThrow().sets().get(0).clipLevel(1);
        assertThat(optimizer.update(micros(frame)).backlight())
            .isEqualTo(DisplayProfile.DEFAULT.backlightFor(x));
      }
    }
  }

  @Test
  void everyFrameGetsThePolicysPsnr() {
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed * 104_729L);
      List<Frame> clip = Clips.random(random, 600);
      Timeline timeline =
          seed % 2 == 0
              ? Clips.generate(GeneratorSettings.DEFAULT, clip)
              : unsmoothed(clip, random);
      int psnr = 22 + random.nextInt(22);
      PowerOptimizer optimizer =
          PowerOptimizer.builder()
              .display(randomDisplay(random))
              .policy(Policy.of(List.of(), List.of(psnr)))
              .build(timeline);
      // The frame rate is learnt from the first frames, as it is in a player before a seek.
      clip.subList(0, 200).forEach(frame -> optimizer.update(micros(frame)));
      optimizer.seek();
      for (Frame frame : clip) {
        int shown = (int) Math.floor(255 / optimizer.update(micros(frame)).gain() + 1e-6);
        assertThat(frame.histogram().psnr(shown))
            .as("seed %d at %d", seed, frame.time())
            .isGreaterThanOrEqualTo(psnr - 0.5);
      }
    }
  }

  @Test
  void stepsKeepTheFlickerLimitUnderRandomEvents() {
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed * 7919L);
      List<Frame> clip = Clips.random(random, 700);
      Timeline timeline = unsmoothed(clip.subList(random.nextInt(100), 500), random);
      DisplayProfile real = randomDisplay(random);
      // On an ideal display the clip level and the window can be read back from the output.
      DisplayProfile ideal =
          real.toBuilder().gamma(1).responseExponent(1).minimumBacklight(0.001).steps(0).build();
      List<PowerOptimizer> optimizers =
          Stream.of(ideal, real)
              .map(PowerOptimizer.builder()::display)
              .map(b -> b.build(timeline))
              .toList();
      if (seed % 3 == 0) {
        optimizers =
            Stream.of(ideal, real)
                .map(PowerOptimizer.builder()::display)
                .map(b -> b.buildLive(timeline.format()))
                .toList();
        optimizers.forEach(optimizer -> timeline.samples().forEach(optimizer::offer));
      }
      DisplayLimits limits = optimizers.get(0).limits();
      long[] before = null;
      long changedAt = 0;
      for (Frame frame : clip) {
        if (random.nextInt(60) == 0) {
          double battery = random.nextBoolean() ? random.nextInt(12) : random.nextInt(101);
          optimizers.forEach(optimizer -> optimizer.setBattery(battery));
        }
        Adjustment a = optimizers.get(0).update(micros(frame));
        long lower = Math.round(-255 * a.offset() / a.gain());
        long[] now = {Math.round(255 * a.backlight()), lower, lower + Math.round(255 / a.gain())};
        if (before != null && !Arrays.equals(before, now)) {
          for (int i = 0; i < 3; i++) {
            assertThat(Math.abs(now[i] - before[i]))
                .isLessThanOrEqualTo(
                    Math.max(Math.min(i, 1), before[i] * limits.variation() / 2048));
          }
          assertThat(micros(frame) - changedAt)
              .isGreaterThanOrEqualTo(1000L * limits.intervalMillis() - 20);
        }
        changedAt = Arrays.equals(before, now) ? changedAt : micros(frame);
        before = now;
        checkLuminance(real, optimizers.get(1).update(micros(frame)), now);
      }
    }
  }

  private static void checkLuminance(DisplayProfile display, Adjustment adjustment, long[] state) {
    double backlight = adjustment.backlight();
    assertThat(backlight)
        .isEqualTo(display.backlightFor((double) state[0]))
        .isBetween(display.minimumBacklight() - 1e-9, 1.0);
    assertThat(backlight * display.steps())
        .isCloseTo(Math.rint(backlight * display.steps()), within(1e-9));
    if (state[1] == 0 && state[2] == state[0]) {
      for (double value : new double[] {state[0] / 255.0, state[0] / 700.0}) {
        double pixel = Math.min(1, adjustment.gain() * value + adjustment.offset());
        assertThat(
                Math.pow(backlight, display.responseExponent()) * Math.pow(pixel, display.gamma()))
            .isCloseTo(Math.pow(value, display.gamma()), within(1e-7));
      }
    }
  }

  @Test
  void updatesDoNotAllocate() {
    List<Frame> clip = Clips.random(new Random(9), 2000);
    long[] times = clip.stream().mapToLong(PowerOptimizerTest::micros).toArray();
    PowerOptimizer optimizer =
        PowerOptimizer.builder().build(Clips.generate(GeneratorSettings.DEFAULT, clip));
    com.sun.management.ThreadMXBean threads =
        (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long allocated = 0;
    for (int pass = 0; pass < 2; pass++) {
      allocated = -threads.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < times.length; i++) {
        optimizer.setBattery(100 - i / 20.0);
        optimizer.update(times[i]);
      }
      allocated += threads.getCurrentThreadAllocatedBytes();
    }
    assertThat(allocated).isLessThan(times.length);
  }

  @Test
  void theTableAndTheMatrixApplyTheSameLine() {
    PowerOptimizer optimizer = PowerOptimizer.builder().build(MINUTE);
    optimizer.setBattery(5);
    byte[] table = new byte[256];
    float[] m = new float[16];
    optimizer.update(0).fillLookupTable(table);
    optimizer.update(0).fillColorMatrix(m);
    assertThat(new int[] {table[0], table[20], table[60], table[180], table[255]})
        .containsExactly(0, 0, 64, -1, -1);
    assertThat(m)
        .containsExactly(
            new float[] {
              1.59375f, 0, 0, 0, 0, 1.59375f, 0, 0, 0, 0, 1.59375f, 0, -.125f, -.125f, -.125f, 1
            },
            within(1e-6f));
  }

  @Test
  void measuredPowerIsInterpolated() {
    PowerModel model =
        PowerModel.measured(new double[] {0.2, 0.6, 1}, new double[] {100, 300, 900});
    assertThat(DoubleStream.of(0, 0.4, 0.6, 0.8, 1).map(model::milliwatts).toArray())
        .containsExactly(new double[] {100, 200, 300, 600, 900}, within(1e-9));
  }

  @Test
  void anOptimizerGoesOnWhereAnotherHasStopped() {
    Timeline timeline =
        Clips.generate(
            GeneratorSettings.DEFAULT, Clips.at25Hz(400, i -> Clips.bell(100 + i / 4, 40, 255)));
    PowerOptimizer whole = PowerOptimizer.builder().build(timeline);
    PowerOptimizer relay = PowerOptimizer.builder().build(timeline);
    for (int frame = 0; frame < 400; frame++) {
      PowerOptimizer next = PowerOptimizer.builder().build(timeline);
      next.continueFrom(relay);
      relay = next;
      double battery = frame < 100 ? 90 : frame < 300 ? 5 : 11;
      whole.setBattery(battery);
      relay.setBattery(battery);
      assertThat(relay.update(40_000L * frame))
          .hasToString(whole.update(40_000L * frame).toString());
    }
  }
}

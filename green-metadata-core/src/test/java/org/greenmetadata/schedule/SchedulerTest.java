package org.greenmetadata.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.display.PowerModel;
import org.junit.jupiter.api.Test;

class SchedulerTest {
  private static final PowerModel CURVED =
      backlight -> 1 + Math.pow(backlight, 3) + (backlight > 0.5 ? 1 : 0);

  private static double[] levels(int count) {
    return IntStream.rangeClosed(1, count).mapToDouble(k -> (double) k / count).toArray();
  }

  private static double energy(double[] schedule, PowerModel power) {
    return Arrays.stream(schedule).map(power::milliwatts).sum();
  }

  private static boolean feasible(double[] schedule, double[] floors, double ratio, int hold) {
    int changedAt = -hold;
    for (int i = 0; i < schedule.length; i++) {
      boolean changes = i > 0 && schedule[i] != schedule[i - 1];
      if (schedule[i] < floors[i] - 1e-9
          || (changes
              && (i - changedAt < hold
                  || Math.abs(schedule[i] - schedule[i - 1]) > ratio * schedule[i - 1] + 1e-9))) {
        return false;
      }
      changedAt = changes ? i : changedAt;
    }
    return true;
  }

  private static double solved(
      double[] floors, double[] levels, PowerModel power, double ratio, int hold) {
    double[] schedule =
        Scheduler.of(levels, power).withRatio(ratio).withHold(hold).schedule(floors);
    assertThat(feasible(schedule, floors, ratio, hold)).isTrue();
    return energy(schedule, power);
  }

  @Test
  void equalsBruteForce() {
    Random random = new Random(1);
    for (int run = 0; run < 600; run++) {
      double[] levels =
          run % 2 == 0
              ? levels(4)
              : random.doubles(3).map(x -> x < 0.2 ? 0 : x).sorted().distinct().toArray();
      double[] floors =
          random
              .doubles(1 + random.nextInt(7))
              .map(x -> x * x * levels[levels.length - 1])
              .toArray();
      double ratio = new double[] {0, 0.34, 0.5, 1, 3}[random.nextInt(5)];
      int hold = 1 + random.nextInt(run % 5 == 0 ? 9 : 3);
      double least = Double.POSITIVE_INFINITY;
      for (int code = 0; code < Math.pow(levels.length, floors.length); code++) {
        double[] candidate = new double[floors.length];
        for (int i = 0, rest = code; i < floors.length; i++, rest /= levels.length) {
          candidate[i] = levels[rest % levels.length];
        }
        least =
            feasible(candidate, floors, ratio, hold)
                ? Math.min(least, energy(candidate, CURVED))
                : least;
      }
      assertThat(solved(floors, levels, CURVED, ratio, hold)).isCloseTo(least, within(1e-9));
    }
  }

  @Test
  void isNeverWorseThanThePapers() {
    Random random = new Random(2);
    PowerModel linear = PowerModel.linear(1, 0);
    for (int run = 0; run < 60; run++) {
      double[] floors = random.doubles(24).map(x -> x * x * x).toArray();
      double ratio = random.nextDouble(0.1, 0.9);
      int hold = 2 + random.nextInt(3);
      PaperSchedulers papers = new PaperSchedulers(floors, levels(10), CURVED, ratio, hold);
      assertThat(solved(floors, levels(10), CURVED, ratio, 1))
          .isCloseTo(papers.linAlgorithm1(), within(1e-9));
      assertThat(solved(floors, levels(10), CURVED, 1e6, hold))
          .isCloseTo(papers.linAlgorithm2(), within(1e-9));
      assertThat(solved(floors, levels(10), CURVED, ratio, hold))
          .isCloseTo(papers.linAlgorithm3(), within(1e-9));
      assertThat(feasible(papers.cadFigure2(hold + 2), floors, ratio, hold)).isTrue();
      assertThat(solved(floors, levels(10), linear, ratio, hold))
          .isLessThanOrEqualTo(energy(papers.cadFigure2(hold + 2), linear) + 1e-9);
      assertThat(solved(floors, levels(700), CURVED, ratio, 1))
          .isCloseTo(
              new PaperSchedulers(floors, levels(700), CURVED, ratio, 1).linAlgorithm1(),
              within(1e-9));
    }
  }

  @Test
  void aTabletGetsThePapersLimits() {
    Scheduler scheduler = Scheduler.forDisplay(DisplayProfile.devices().get("nexus-9"), 30);
    assertThat(scheduler.hold()).isEqualTo(5);
    assertThat(scheduler.ratio()).isBetween(0.055, 0.06);
    long[] fastThenSlow =
        LongStream.range(0, 60).map(i -> i < 30 ? 10_000 * i : 200_000 * i).toArray();
    assertThat(Scheduler.forDisplay(DisplayProfile.devices().get("nexus-9"), fastThenSlow).hold())
        .isEqualTo(17);
    DisplayProfile coarse = DisplayProfile.DEFAULT.toBuilder().steps(10).build();
    assertThat(Scheduler.forDisplay(coarse, 25).schedule(new double[] {0, 0, 1, 0}))
        .containsExactly(new double[] {0.8, 0.9, 1, 0.9}, within(1e-9));
    assertThat(scheduler.schedule(new double[] {0})).containsExactly(128 / 255.0);
  }
}

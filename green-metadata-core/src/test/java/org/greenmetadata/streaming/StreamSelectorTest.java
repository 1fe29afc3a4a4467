package org.greenmetadata.streaming;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.greenmetadata.Clips;
import org.greenmetadata.display.DisplayProfile;
import org.junit.jupiter.api.Test;

class StreamSelectorTest {
  private final StreamSelector selector =
      new StreamSelector(new DevicePower(DisplayProfile.DEFAULT, 300, 600, 100));

  private static Segment segment(Random random) {
    double load = random.nextDouble(0.3, 1.5);
    int peak = 130 + random.nextInt(126);
    return new Segment(
        0,
        2,
        List.of(
            new Rendition("high", 3_000_000, load, 42),
            new Rendition("low", 500_000, load / 4, 33)),
        Clips.set(peak, peak - 20, 40, peak - 60, 25));
  }

  private double bestByBruteForce(List<Segment> segments, double joules) {
    if (joules < 0 || segments.isEmpty()) {
      return joules < 0 ? Double.NEGATIVE_INFINITY : 0;
    }
    return selector.choices(segments.get(0), Long.MAX_VALUE).stream()
        .mapToDouble(
            choice ->
                choice.psnr()
                    + bestByBruteForce(
                        segments.subList(1, segments.size()), joules - choice.joules()))
        .max()
        .orElseThrow();
  }

  @Test
  void staysInTheBudgetAndNearTheOptimum() {
    Random random = new Random(1);
    double shortfall = 0;
    for (int run = 0; run < 100; run++) {
      List<Segment> segments = Stream.generate(() -> segment(random)).limit(5).toList();
      double budget = random.nextDouble(6, 20);
      Optional<List<Choice>> plan = selector.plan(segments, budget, Long.MAX_VALUE);
      assertThat(plan.isPresent()).isEqualTo(bestByBruteForce(segments, budget) > 0);
      if (plan.isPresent()) {
        assertThat(plan.get().stream().mapToDouble(Choice::joules).sum())
            .isLessThanOrEqualTo(budget);
        // The selector keeps 0.2 J in reserve.
        shortfall +=
            Math.max(
                    0,
                    bestByBruteForce(segments, budget - 0.2)
                        - plan.get().stream().mapToDouble(Choice::psnr).sum())
                / 5;
      }
    }
    assertThat(shortfall / 100).isLessThan(0.1);
  }

  @Test
  void keepsToTheBandwidthOrSaysThatNothingFits() {
    List<Segment> segments = List.of(segment(new Random(2)));
    assertThat(selector.plan(segments, 99, 2_999_999).orElseThrow().get(0))
        .matches(choice -> choice.rendition().id().equals("low") && choice.level() == 0);
    assertThat(selector.plan(segments, 99, 499_999)).isEmpty();
  }
}

package org.greenmetadata.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.greenmetadata.display.BrightnessResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BrightnessMatchingTest {
  enum Panel {
    LINEAR,
    FLOOR,
    HIGH_FLOOR,
    CURVED,
    /**
     * CIE 1931's lightness, which Linux's PWM backlight uses. No floor and exponent fit it exactly.
     */
    PERCEPTUAL,
    /** Two straight lines that meet at a kink. */
    KINKED,
    S_SHAPED;

    double light(double share) {
      return switch (this) {
        case LINEAR -> share;
        case FLOOR -> (12 + 243 * share) / 255;
        case HIGH_FLOOR -> (40 + 215 * share) / 255;
        case CURVED -> 0.04 + 0.96 * Math.pow(share, 1.7);
        case PERCEPTUAL -> share < 0.08 ? share / 9.033 : Math.pow((share + 0.16) / 1.16, 3);
        case S_SHAPED -> 0.01 + 0.2 * share + 0.79 * share * share * (3 - 2 * share);
        case KINKED -> share < 0.6 ? 0.01 + 0.55 * share : 0.34 + 1.65 * (share - 0.6);
      };
    }
  }

  /** A viewer turns the grey until the two states look alike, and misjudges by a normal error. */
  private static BrightnessResponse match(DoubleUnaryOperator panel, double error, Random random) {
    BrightnessMatching matching = new BrightnessMatching(1000, 10, 2.2);
    while (!matching.isDone()) {
      double seen = Math.pow(matching.fullGrey(), 2.2) * (1 + error * random.nextGaussian());
      double backlight = panel.applyAsDouble(matching.dimmedSetting() / 1000.0);
      matching.turn((int) Math.round(Math.pow(seen / backlight, 1 / 2.2)) - matching.dimmedGrey());
      matching.accept();
    }
    return matching.response();
  }

  /**
   * Returns the worst relative error of the light when dimming from usual brightnesses, up to a
   * gain of 2.
   */
  private static double worstError(Panel panel, BrightnessResponse found) {
    double worst = 0;
    for (double user : new double[] {1, 0.8, 0.6, 0.4}) {
      for (double share = user;
          share >= found.lowestSetting() && panel.light(share) > 0.22 * panel.light(user);
          share -= 0.01) {
        double believed = found.lightAt(share) / found.lightAt(user);
        worst = Math.max(worst, Math.abs(panel.light(share) / panel.light(user) / believed - 1));
      }
    }
    return worst;
  }

  /** Simulates eleven viewers who misjudge by 2 %, and returns the median of their worst errors. */
  private static double medianError(Panel panel) {
    return IntStream.range(0, 11)
        .mapToDouble(seed -> worstError(panel, match(panel::light, 0.02, new Random(7919L * seed))))
        .sorted()
        .toArray()[5];
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"KINKED", "S_SHAPED"})
  void aViewerWhoErrsByTwoPerCentFindsTheResponse(Panel panel) {
    assertThat(medianError(panel)).isLessThan(0.03);
  }

  /**
   * The fitted curve is smooth, so on these panels it misses the goal of 3 %, as the manual says.
   */
  @ParameterizedTest
  @EnumSource(names = {"KINKED", "S_SHAPED"})
  void aCurveWithABendIsFoundFarBetterThanByAssumingAStraightLine(Panel panel) {
    assertThat(medianError(panel))
        .isLessThan(worstError(panel, BrightnessResponse.curve(0, 1)) / 3);
  }

  @Test
  void matchesThatContradictEachOtherAreRefused() {
    BrightnessMatching matching = new BrightnessMatching(1000, 10, 2.2);
    while (!matching.isDone()) {
      matching.turn(matching.matched() % 2 == 0 ? 70 : -100);
      matching.accept();
    }
    assertThatThrownBy(matching::response).hasMessageContaining("contradict");
  }

  @Test
  void aPairAcceptedAtWhiteIsNotUsedAsAMatch() {
    BrightnessMatching matching = new BrightnessMatching(1000, 10, 2.2);
    while (!matching.isDone()) {
      matching.turn(1000);
      matching.accept();
    }
    assertThatThrownBy(matching::response).hasMessageContaining("too few");
  }
}

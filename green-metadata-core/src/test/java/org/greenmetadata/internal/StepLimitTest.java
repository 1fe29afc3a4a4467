package org.greenmetadata.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StepLimitTest {
  private static boolean allowed(int from, int to, int variation) {
    return Math.abs(to - from) * 2048 <= variation * from;
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 9, 31, 205})
  void stepsAreThoseOfTheFlickerRule(int variation) {
    StepLimit steps = StepLimit.forClipLevel(variation);
    IntStream.range(0, 256)
        .forEach(
            value -> {
              int[] after =
                  IntStream.range(0, 256).filter(to -> allowed(value, to, variation)).toArray();
              int[] before =
                  IntStream.range(0, 256).filter(from -> allowed(from, value, variation)).toArray();
              assertThat(
                      new int[] {
                        steps.toward(value, 0),
                        steps.toward(value, 255),
                        steps.lowestBefore(value),
                        steps.highestBefore(value)
                      })
                  .containsExactly(
                      after[0], after[after.length - 1], before[0], before[before.length - 1]);
            });
  }

  @ParameterizedTest
  @CsvSource({"31,67", "205,10", "8,255"})
  void aClipLevelStaysWhereItCanRiseAgain(int variation, int lowest) {
    assertThat(StepLimit.forClipLevel(variation).lowestMovable()).isEqualTo(lowest);
  }

  @Test
  void aWindowBoundCanLeaveZero() {
    assertThat(StepLimit.forWindowBound(2).toward(0, 255)).isEqualTo(1);
    assertThat(StepLimit.forWindowBound(2).longestRamp()).isEqualTo(255);
  }
}

package org.greenmetadata.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SavingMeasurementTest {
  private static SavingMeasurement.Saving measure(SimulatedBattery battery, double savedWatts) {
    SavingMeasurement measurement = new SavingMeasurement();
    for (int second = 0; second < 600; second++) {
      // A player's start costs more, and the backlight takes two seconds to come down.
      boolean started = second % 60 >= 2;
      double watts = !started ? 1.7 : second / 60 % 2 == 1 ? 1.5 - savedWatts : 1.5;
      measurement.add(
          second + 1,
          new BatteryGauge.Reading(battery.afterASecondAt(watts), SimulatedBattery.VOLTS, false));
      assertThat(measurement.gaugeUpdatesOftenEnough(second + 1)).isTrue();
    }
    return measurement.saving();
  }

  @ParameterizedTest
  @CsvSource({
    "1e6, 1, 0.1", "-1e6, 1, 0.1", "1e3, 1, 0.1", "-1e3, 1, 0.1",
    "-1e6, 1, 5", "1e3, 3, 2", "1e6, 10, 1", "-1e3, 5, 5"
  })
  void theSavingIsFoundWithinFivePerCent(double countsPerAmpere, int update, double lag) {
    SavingMeasurement.Saving saving =
        measure(
            new SimulatedBattery(
                countsPerAmpere, update, lag, 0.03, update + (long) countsPerAmpere),
            0.25);
    assertThat(saving.milliwatts()).isCloseTo(250, withinPercentage(5));
    assertThat(saving.plainMilliwatts()).isCloseTo(1550, withinPercentage(5));
    assertThat(saving.describe()).startsWith("Dimming saves a net 2");
  }

  @Test
  void aTextureViewThatCostsMoreThanTheDimmingSavesIsALoss() {
    SavingMeasurement.Saving saving = measure(new SimulatedBattery(-1e6, 1, 1, 0.02, 1), -0.15);
    assertThat(saving.milliwatts()).isCloseTo(-150, withinPercentage(10));
    assertThat(saving.describe()).startsWith("Dimming is a loss here. It costs a net 1");
  }

  @Test
  void slowNoiseIsNotTakenForASaving() {
    assertThat(
            IntStream.range(0, 10)
                .mapToObj(seed -> measure(new SimulatedBattery(1e6, 1, 0.1, 0.3, seed), 0)))
        .allMatch(saving -> saving.describe().startsWith("The difference is lost in noise."));
  }

  @Test
  void aGaugeThatNeverUpdatesIsNoticedAfterTwoTurns() {
    SavingMeasurement measurement = new SavingMeasurement();
    IntStream.range(0, 120)
        .forEach(second -> measurement.add(second, new BatteryGauge.Reading(0, 4, false)));
    assertThat(measurement.gaugeUpdatesOftenEnough(119)).isTrue();
    assertThat(measurement.gaugeUpdatesOftenEnough(120)).isFalse();
  }
}

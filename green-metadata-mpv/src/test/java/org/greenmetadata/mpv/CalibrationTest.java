package org.greenmetadata.mpv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Random;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.testing.Laptop;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CalibrationTest {
  private static final double PANEL_WATTS = 3;

  @TempDir Path folder;
  private double now;
  private double nextUpdate = 1.3;
  private double smoothed = 6 + 0.8 * PANEL_WATTS;

  /**
   * Calibrates a simulated laptop that draws 6 W besides its panel, and slowly more as it warms up.
   * Its gauge updates every {@code period} seconds, averages over {@code lag} seconds, and has
   * {@code noise} watts of noise.
   */
  private Calibration measure(Laptop laptop, double period, double lag, double noise, int seed)
      throws Exception {
    Random random = new Random(seed);
    laptop.with("power_supply/BAT0", "power_now=" + Math.round(1e6 * smoothed));
    try (Panel panel = Panel.open(laptop.sysfs(), null)) {
      return Calibration.measure(
          panel,
          laptop.sysfs(),
          DisplayProfile.DEFAULT,
          share -> {},
          seconds -> {
            double watts = 6 + now / 2000 + PANEL_WATTS * laptop.brightness() / 1000;
            for (double end = now + seconds; now < end - 1e-9; now += 0.05) {
              smoothed += (watts - smoothed) * (1 - Math.exp(-0.05 / lag));
              if (now >= nextUpdate) {
                nextUpdate += period;
                laptop.with(
                    "power_supply/BAT0",
                    "power_now=" + Math.round(1e6 * (smoothed + noise * random.nextGaussian())));
              }
            }
          });
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1,0.01,0.3,1",
    "3,0.01,0.15,2",
    "5,0.01,0.15,3",
    "3,8,0.05,4",
    "15,0.01,0.1,5",
    "2,0.01,0,6"
  })
  void findsTheSlopeWithinFivePerCent(double period, double lag, double noise, int seed)
      throws Exception {
    Laptop laptop = Laptop.in(folder);
    Calibration result = measure(laptop, period, lag, noise, seed);
    assertThat(result.profile().power().milliwatts(1))
        .isCloseTo(800 * PANEL_WATTS, within(40 * PANEL_WATTS));
    assertThat(laptop.brightness()).isEqualTo(800);
  }

  @Test
  void minutesComeFromTheBatterysSize() throws Exception {
    assertThat(measure(Laptop.in(folder), 1, 0.01, 0.01, 1).minutesGained(0.5))
        .hasValueCloseTo(60 * (50 / 7.2 - 50 / 8.4), within(1.5));
  }

  @Test
  void noiseThatHidesThePanelIsRefused() {
    assertThatThrownBy(() -> measure(Laptop.in(folder), 2, 0.01, 4, 1))
        .hasMessageContaining("noise hides");
  }

  @Test
  void mainsIsRefused() {
    assertThatThrownBy(
            () ->
                measure(
                    Laptop.in(folder).with("power_supply/BAT0", "status=Charging"), 2, 0.01, 0, 1))
        .hasMessageContaining("on mains");
  }

  @Test
  void aSlowNoisyGaugeEndsWithinFifteenMinutes() throws Exception {
    Calibration result = measure(Laptop.in(folder), 2, 15, 0.1, 7);
    assertThat(now).isLessThan(900);
    assertThat(result.watts()).isCloseTo(0.8 * PANEL_WATTS, within(2 * result.errorWatts() + 0.01));
  }
}

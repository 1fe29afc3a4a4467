package org.greenmetadata.display;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BrightnessResponseTest {
  @ParameterizedTest
  @CsvSource({"0.04,1.7", "0.01,2.4", "0.05,1", "0,0.86"})
  void elevenPointsDescribeACurveWithinOnePerCent(double floor, double exponent) {
    DoubleUnaryOperator curve = setting -> floor + (1 - floor) * Math.pow(setting, exponent);
    double[] settings = IntStream.rangeClosed(0, 10).mapToDouble(i -> i / 10.0).toArray();
    BrightnessResponse table =
        BrightnessResponse.of(settings, Arrays.stream(settings).map(curve).toArray());
    for (double setting = 0.2; setting <= 1; setting += 0.003) {
      double light = curve.applyAsDouble(setting);
      assertThat(table.lightAt(setting) / light).isCloseTo(1, within(0.01));
      assertThat(BrightnessResponse.curve(floor, exponent).lightAt(setting) / light)
          .isCloseTo(1, within(1e-4));
      assertThat(table.settingFor(table.lightAt(setting))).isCloseTo(setting, within(1e-9));
    }
  }

  @Test
  void theCurveNeverFallsBetweenUnevenPoints() {
    Random random = new Random(1);
    for (int table = 0; table < 200; table++) {
      BrightnessResponse response =
          BrightnessResponse.of(
              random.doubles(6).sorted().toArray(),
              random.doubles(6).map(value -> Math.pow(value, 5)).sorted().toArray());
      assertThat(IntStream.range(0, 500).mapToDouble(i -> response.lightAt(i / 499.0)).toArray())
          .isSorted();
    }
  }

  @Test
  void aTableWithTheSameCurveAsAnExponentGivesTheSameProfile() {
    DisplayProfile byExponent = DisplayProfile.DEFAULT.toBuilder().responseExponent(1.8).build();
    DisplayProfile byTable =
        DisplayProfile.DEFAULT.toBuilder().response(BrightnessResponse.curve(0, 1.8)).build();
    for (int clipLevel = 67; clipLevel <= 255; clipLevel++) {
      double backlight = byExponent.backlightFor(clipLevel);
      assertThat(byTable.backlightFor(clipLevel)).isCloseTo(backlight, within(1e-4));
      assertThat(byTable.clipLevelAt(backlight)).isCloseTo(clipLevel, within(0.02));
    }
    assertThat(byTable.backlightFor(255)).isEqualTo(1);
  }

  @Test
  void aTableThatFallsIsRefusedWithItsPoint() {
    assertThatThrownBy(
            () -> BrightnessResponse.of(new double[] {0, 0.5, 1}, new double[] {1, 3, 2}))
        .hasMessageContaining("point 3");
  }
}

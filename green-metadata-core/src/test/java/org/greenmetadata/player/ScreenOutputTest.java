package org.greenmetadata.player;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.greenmetadata.display.BrightnessResponse;
import org.greenmetadata.display.DisplayProfile;
import org.junit.jupiter.api.Test;

class ScreenOutputTest {
  @Test
  void appliesANewDelayWithoutRecomputingTheStages() {
    ScreenOutput output = output();
    DimmingStages before = output.stages();
    output.setScreen(screen().delays(Duration.ofMillis(40), Duration.ZERO).build());
    assertThat(output.stages()).isSameAs(before);

    output.moveTo(1, new Adjustment().set(0.99, before.gain(1), 0), 0);
    assertThat(output.decision(null, 39_999, Long.MAX_VALUE).adjustment().gain()).isEqualTo(1);
    assertThat(output.decision(null, 40_000, Long.MAX_VALUE).adjustment().gain()).isGreaterThan(1);
  }

  @Test
  void recomputesTheStagesForEveryChangeThatTheyDependOn() {
    for (Screen.Builder changed :
        List.of(
            screen().lowestSetting(400),
            screen().profile(DisplayProfile.DEFAULT.toBuilder().gamma(2.4).build()),
            screen().assumedResponse(BrightnessResponse.curve(0.1, 1)),
            screen().gainRange(1.2, 0, 255),
            screen().gainRange(1, 0.01, 255),
            screen().gainRange(1, 0, 2),
            screen().ramp((from, to) -> 0.1))) {
      ScreenOutput output = output();
      DimmingStages before = output.stages();
      output.setScreen(changed.build());
      assertThat(output.stages()).isNotSameAs(before);
    }
  }

  private static Screen.Builder screen() {
    return Screen.builder(1000);
  }

  private static ScreenOutput output() {
    ScreenOutput output = new ScreenOutput(screen().build());
    output.setUserSetting(800);
    return output;
  }
}

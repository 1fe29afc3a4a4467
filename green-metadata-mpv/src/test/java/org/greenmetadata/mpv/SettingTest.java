package org.greenmetadata.mpv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.internal.StepLimit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingTest {
  @ParameterizedTest
  @CsvSource({
    "1000,0,false",
    "255,0,false",
    "15,0,false",
    "1000,20,false",
    "1000,-30,false",
    "100,0,true",
    "1000,10,true"
  })
  void theLightIsUnchangedAndNothingMoreClips(int full, int own, boolean fractions) {
    for (int clipLevel = 67; clipLevel <= 255; clipLevel++) {
      Setting setting = Setting.of(clipLevel, own, full, DisplayProfile.DEFAULT, fractions);
      double gain = 1 + setting.contrast() / 100;
      assertThat(Math.pow(gain / (1 + own / 100.0), 2.2) * setting.brightness() / full)
          .isCloseTo(1, within(fractions ? 1e-9 : 0.01));
      assertThat(gain)
          .isLessThanOrEqualTo(Math.min(2, Math.max(255.0 / clipLevel, 1 + own / 100.0)) + 1e-9);
    }
    assertThat(Setting.of(67, own, full, DisplayProfile.DEFAULT, fractions).brightness())
        .isLessThan(full / 2);
  }

  @Test
  void wholePerCentsKeepTheBoundOnSteps() {
    for (int clipLevel = Setting.LOWEST_CLIP_LEVEL; clipLevel < 255; clipLevel++) {
      double lower = 100 + Setting.of(clipLevel, 0, 1000, DisplayProfile.DEFAULT, false).contrast();
      double higher =
          100
              + Setting.of(
                      StepLimit.forClipLevel(Setting.VARIATION_FOR_WHOLE_NUMBERS).up(clipLevel),
                      0,
                      1000,
                      DisplayProfile.DEFAULT,
                      false)
                  .contrast();
      assertThat(lower / higher - 1).isLessThanOrEqualTo(31 / 2048.0);
    }
  }
}

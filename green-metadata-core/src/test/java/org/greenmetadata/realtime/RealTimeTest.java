package org.greenmetadata.realtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.greenmetadata.Clips;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.picture.Picture;
import org.greenmetadata.picture.Plane;
import org.greenmetadata.picture.RgbLayout;
import org.greenmetadata.player.Adjustment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RealTimeTest {
  private static Picture flat(int value) {
    return Clips.grey(64, 48, (x, y) -> value);
  }

  @Test
  void theCallControllerEqualsFigure3() {
    // The paper takes light as proportional to the pixel value.
    CallController controller =
        new CallController(
            DisplayProfile.DEFAULT.toBuilder().gamma(1).minimumBacklight(0.001).build());
    Random random = new Random(1);
    double last = 0;
    int lastFrame = 0;
    for (int t = 1; t < 2000; t++) {
      int[] peaks = random.ints(3, 1, t / 100 % 2 == 0 ? 256 : 60).toArray();
      double wanted = Arrays.stream(peaks).max().orElseThrow() / 255.0;
      if (t == 1 || t - lastFrame >= 5) {
        last =
            t == 1
                ? wanted
                : wanted < last * 0.94 ? last * 0.94 : wanted > last * 1.06 ? last * 1.06 : wanted;
        lastFrame = t;
      }
      Adjustment adjustment = controller.next(peaks);
      assertThat(adjustment.backlight()).isCloseTo(last, within(1e-9));
      assertThat(adjustment.gain() * last).isCloseTo(1, within(1e-9));
    }
  }

  @Test
  void aCallRecoversFromBlackOnACoarseDisplay() {
    CallController controller =
        new CallController(DisplayProfile.DEFAULT.toBuilder().steps(10).build(), 0.06, 1);
    assertThat(IntStream.of(0, 255, 255, 0).mapToDouble(peak -> controller.next(peak).backlight()))
        .containsExactly(0.1, 0.2, 0.3, 0.2);
  }

  @Test
  void thePeakLumaTagSurvivesOneDamagedCorner() {
    ByteBuffer luma = ByteBuffer.allocate(40 * 16).put(45, (byte) 199).put(39, (byte) 255);
    PeakLumaTag.write(luma, 40, 32, 16);
    assertThat(
            PeakLumaTag.read(
                Clips.grey(32, 16, (x, y) -> x < 16 ? 0 : luma.get(40 * y + x) & 0xFF)))
        .isEqualTo(199);
  }

  @ParameterizedTest
  @CsvSource({
    "CONSERVATIVE,0,0,2.13",
    "CONSERVATIVE,255,13,1.22",
    "AGGRESSIVE,0,0,4.03",
    "AGGRESSIVE,60,6,3.43"
  })
  void aGameGetsThePapersGammaAndBacklight(
      GameController.Mode mode, int grey, int level, double gamma) {
    GameController game = new GameController(mode);
    game.update(0, flat(grey));
    byte[] table = new byte[256];
    game.fillLookupTable(table);
    assertThat(game.brightnessLevel()).isEqualTo(level);
    assertThat(game.gamma()).isCloseTo(gamma, within(1e-9));
    assertThat(255 * game.backlight()).isCloseTo(209.33 * Math.sqrt(1 / gamma), within(1e-9));
    assertThat(255 * Math.pow((table[64] & 0xFF) / 255.0, gamma)).isCloseTo(64, within(1.0));
  }

  @Test
  void aGameAveragesFiveReadingsAQuarterSecondApart() {
    GameController game = new GameController(GameController.Mode.CONSERVATIVE);
    List<Integer> levels = new ArrayList<>();
    for (int frame = 0; frame < 50; frame++) {
      game.update(frame * 50_000L, flat(frame < 23 ? 0 : 140));
      if (frame % 5 == 4) {
        levels.add(game.brightnessLevel());
      }
    }
    assertThat(levels).containsExactly(0, 0, 0, 0, 0, 2, 4, 6, 8, 10);
  }

  @Test
  void sceneBrightnessWeighsTheCentreAndGreenMost() {
    double centre =
        SceneBrightness.of(
            Clips.grey(
                112, 72, (x, y) -> Math.abs(x - 55.5) < 14 && Math.abs(y - 35.5) < 8 ? 255 : 0));
    assertThat(centre)
        .isGreaterThan(
            1.5 * SceneBrightness.of(Clips.grey(112, 72, (x, y) -> x < 28 && y < 16 ? 255 : 0)));
    Picture green =
        Picture.rgb(RgbLayout.RGB, 1, 1, Plane.of(ByteBuffer.wrap(new byte[] {0, 100, 0}), 3));
    assertThat(SceneBrightness.of(green)).isCloseTo(100 * Math.sqrt(0.691), within(1e-9));
  }
}

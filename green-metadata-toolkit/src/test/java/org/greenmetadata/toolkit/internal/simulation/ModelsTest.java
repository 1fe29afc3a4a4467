package org.greenmetadata.toolkit.internal.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.util.stream.Stream;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.picture.Histogram;
import org.greenmetadata.picture.Picture;
import org.greenmetadata.picture.Plane;
import org.greenmetadata.picture.RgbLayout;
import org.greenmetadata.player.Adjustment;
import org.junit.jupiter.api.Test;

class ModelsTest {
  @Test
  void labMatchesThePublishedValuesOfThePrimaries() {
    double[] light = new double[256];
    light[255] = 1;
    assertThat(LcdModel.lab(0xFF0000, light))
        .containsExactly(new double[] {53.24, 80.09, 67.20}, within(0.05));
    assertThat(LcdModel.lab(0x0000FF, light))
        .containsExactly(new double[] {32.30, 79.19, -107.86}, within(0.05));
    assertThat(LcdModel.lab(0xFFFFFF, light))
        .containsExactly(new double[] {100, 0, 0}, within(0.01));
  }

  @Test
  void compensationHidesDimmingUpToTheClipLevel() {
    LcdModel lcd =
        new LcdModel(
            DisplayProfile.DEFAULT, Math.pow(200 / 255.0, 2.2), value -> value * 255 / 200);
    assertThat(lcd.meanSquaredError(flat(200))).isCloseTo(0, within(1e-9));
    assertThat(lcd.meanSquaredError(flat(210))).isCloseTo(100, within(1e-9));
    assertThat(lcd.deltaE(new int[][] {{0x406080}})).isCloseTo(0, within(1e-9));
  }

  @Test
  void anOledPaysMoreForBlueAndGreen() {
    double[] powers =
        Stream.of(new byte[] {-1, 0, 0}, new byte[] {0, -1, 0}, new byte[] {0, 0, -1})
            .mapToDouble(
                pixel ->
                    new OledPower(
                            Picture.rgb(RgbLayout.RGB, 1, 1, Plane.of(ByteBuffer.wrap(pixel), 3)))
                        .powerWith(Adjustment.NONE, 2.2))
            .toArray();
    assertThat(powers).containsExactly(1, 1.5, 2.1);
  }

  @Test
  void aGroupOfScenesEndsWhenItsVarianceExceedsForty() {
    assertThat(
            GroupsOfScenes.schedule(
                new double[] {.1, .3, .2, .2, .9, .5}, new double[] {50, 50, 52, 50, 90, 20}, 2))
        .containsExactly(.3, .3, .3, .3, .9, .9);
  }

  private static Histogram flat(int value) {
    long[] counts = new long[256];
    counts[value] = 3;
    return Histogram.of(counts);
  }
}

package org.greenmetadata.media3;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import android.graphics.Bitmap;
import android.graphics.Canvas;
import java.util.stream.IntStream;
import org.greenmetadata.player.Adjustment;
import org.greenmetadata.player.PowerOptimizer;
import org.greenmetadata.testing.Timelines;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.robolectric.RobolectricTestRunner;
import org.robolectric.annotation.GraphicsMode;

@RunWith(RobolectricTestRunner.class)
@GraphicsMode(GraphicsMode.Mode.NATIVE)
public class TextureFilterTest {
  @Test
  public void aBitmapDrawnThroughTheFilterEqualsTheTable() {
    PowerOptimizer optimizer =
        PowerOptimizer.builder().build(Timelines.over(Timelines.frames(0, 1, 200), 25, 1));
    Bitmap ramp =
        Bitmap.createBitmap(
            IntStream.range(0, 256)
                .map(value -> 0xFF000000 | (value << 16) | ((255 - value) << 8) | value)
                .toArray(),
            256,
            1,
            Bitmap.Config.ARGB_8888);
    for (int batteryPercent : new int[] {100, 5}) {
      optimizer.setBattery(batteryPercent);
      optimizer.seek();
      Adjustment adjustment = optimizer.update(100 * 40_000);
      byte[] table = new byte[256];
      adjustment.fillLookupTable(table);
      Bitmap drawn = Bitmap.createBitmap(256, 1, Bitmap.Config.ARGB_8888);
      new Canvas(drawn).drawBitmap(ramp, 0, 0, TextureFilter.paintFor(adjustment));
      assertThat(adjustment.offset() < 0).isEqualTo(batteryPercent == 5);
      for (int value = 0; value < 256; value++) {
        assertThat((drawn.getPixel(value, 0) >> 16) & 0xFF)
            .isCloseTo(table[value] & 0xFF, within(1));
        assertThat((drawn.getPixel(value, 0) >> 8) & 0xFF)
            .isCloseTo(table[255 - value] & 0xFF, within(1));
      }
    }
  }
}

package org.greenmetadata.examples;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import org.greenmetadata.realtime.GameController;

/**
 * Dims the screen in a game loop. Four times a second the controller looks at the rendered frame,
 * and chooses a lower backlight and a gamma curve that brightens the pixels to make up for it.
 */
public final class Game {
  private Game() {}

  public static void main(String[] args) {
    boolean aggressive = List.of(args).contains("--aggressive");
    GameController controller =
        new GameController(
            aggressive ? GameController.Mode.AGGRESSIVE : GameController.Mode.CONSERVATIVE);
    Scenery renderer = new Scenery();
    byte[] curve = new byte[256];
    double backlightSum = 0;
    for (int frame = 0; frame < Scenery.FRAMES; frame++) {
      long micros = frame * 1_000_000L / Scenery.RATE;
      ByteBuffer pixels = renderer.paint(frame);
      if (controller.isDue(micros)) {
        controller.update(micros, Scenery.asPicture(pixels));
        controller.fillLookupTable(curve);
      }
      // A real game applies the curve on the GPU, with GameController.FRAGMENT_SHADER.
      for (int i = 0; i < pixels.limit(); i++) {
        pixels.put(i, curve[pixels.get(i) & 0xFF]);
      }
      backlightSum += controller.backlight();
      if (frame % Scenery.RATE == 0) {
        System.out.printf(
            Locale.ROOT,
            "%2d s  level %2d  gamma %.2f  backlight %.2f%n",
            frame / Scenery.RATE,
            controller.brightnessLevel(),
            controller.gamma(),
            controller.backlight());
      }
    }
    System.out.printf(
        Locale.ROOT,
        "modelled backlight saving %.1f %%%n",
        100 * (1 - backlightSum / Scenery.FRAMES));
  }
}

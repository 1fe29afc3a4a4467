package org.greenmetadata.examples;

import java.nio.ByteBuffer;
import org.greenmetadata.picture.Picture;
import org.greenmetadata.picture.Plane;
import org.greenmetadata.picture.RgbLayout;

/** Paints a made-up landscape at night, at dawn, by day and at dusk, three seconds each. */
final class Scenery {
  static final int WIDTH = 480;
  static final int HEIGHT = 272;
  static final int RATE = 25;
  static final int FRAMES = 12 * RATE;

  /** The sky's top and horizon, the hills, and the sun or moon. */
  private static final int[][] PALETTES = {
    {0x04081A, 0x1A2748, 0x060B12, 0x8C96AA},
    {0x25305E, 0xB8705A, 0x1C1F30, 0xF0C890},
    {0x4C8AD0, 0xC4DCEA, 0x3F7A44, 0xFFFBE8},
    {0x161636, 0x7C4238, 0x120E1A, 0xC8783C},
  };

  private final ByteBuffer pixels = ByteBuffer.allocateDirect(3 * WIDTH * HEIGHT);

  /** Returns a frame's pixels as packed RGB, in a buffer that the next call reuses. */
  ByteBuffer paint(int frame) {
    int[] palette = PALETTES[frame / (3 * RATE) % PALETTES.length];
    double progress = frame % (3 * RATE) / (3.0 * RATE);
    double sunX = WIDTH * (0.3 + 0.3 * progress);
    double sunY = HEIGHT * (0.36 - 0.1 * progress);
    for (int x = 0; x < WIDTH; x++) {
      double[] ridges = {ridge(x, frame, 0), ridge(x, frame, 1), ridge(x, frame, 2)};
      for (int y = 0; y < HEIGHT; y++) {
        double distance = Math.sqrt((x - sunX) * (x - sunX) + (y - sunY) * (y - sunY));
        double glow = Math.min(1, Math.max(15 - distance, 0.6 * Math.exp(-distance / 40)));
        for (int channel = 0; channel < 3; channel++) {
          int shift = 16 - 8 * channel;
          double horizon = (palette[1] >> shift) & 0xFF;
          double value = mix((palette[0] >> shift) & 0xFF, horizon, 1.4 * y / HEIGHT);
          value = mix(value, (palette[3] >> shift) & 0xFF, glow);
          for (int layer = 0; layer < ridges.length; layer++) {
            value =
                mix(
                    value,
                    mix(horizon, (palette[2] >> shift) & 0xFF, 0.45 + 0.27 * layer),
                    y - ridges[layer]);
          }
          pixels.put(3 * (y * WIDTH + x) + channel, (byte) value);
        }
      }
    }
    return pixels;
  }

  static Picture asPicture(ByteBuffer rgb) {
    return Picture.rgb(RgbLayout.RGB, WIDTH, HEIGHT, Plane.of(rgb, 3 * WIDTH));
  }

  private static double ridge(int x, int frame, int layer) {
    double along = (x + frame * 0.4 * (layer + 1)) / (70.0 + 25 * layer) + 2 * layer;
    return HEIGHT * (0.58 + 0.13 * layer)
        + 18 * Math.sin(along)
        + 7 * Math.sin(2.7 * along + 1)
        + 2 * Math.sin(9 * along);
  }

  private static double mix(double from, double to, double share) {
    return from + (to - from) * Math.max(0, Math.min(1, share));
  }
}

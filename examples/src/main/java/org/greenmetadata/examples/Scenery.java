package org.greenmetadata.examples;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.greenmetadata.picture.Picture;
import org.greenmetadata.picture.Plane;
import org.greenmetadata.picture.RgbLayout;

/**
 * Paints the examples' video: a made-up landscape at night, at dawn, by day and at dusk, three
 * seconds each.
 */
final class Scenery {
  static final int WIDTH = 480;
  static final int HEIGHT = 272;

  /** Frames a second. */
  static final int RATE = 25;

  static final int FRAMES = 12 * RATE;

  private static final int RIDGES = 3;

  /** The colours of one scene, each as 0xRRGGBB. At night the sun's colour is the moon's. */
  private record Palette(int zenith, int horizon, int hills, int sun) {}

  private static final Palette[] PALETTES = {
    new Palette(0x04081A, 0x1A2748, 0x060B12, 0x8C96AA),
    new Palette(0x25305E, 0xB8705A, 0x1C1F30, 0xF0C890),
    new Palette(0x4C8AD0, 0xC4DCEA, 0x3F7A44, 0xFFFBE8),
    new Palette(0x161636, 0x7C4238, 0x120E1A, 0xC8783C),
  };

  private final byte[] canvas = new byte[3 * WIDTH * HEIGHT];
  private final ByteBuffer pixels = ByteBuffer.allocateDirect(canvas.length);

  /** Returns a frame's pixels as packed RGB, in a buffer that the next call reuses. */
  ByteBuffer paint(int frame) {
    Palette palette = PALETTES[frame / (3 * RATE) % PALETTES.length];
    double progress = frame % (3 * RATE) / (3.0 * RATE);
    double sunX = WIDTH * (0.3 + 0.3 * progress);
    double sunY = HEIGHT * (0.36 - 0.1 * progress);
    double[] sun = channels(palette.sun());
    double[][] skyByRow = new double[HEIGHT][];
    Arrays.setAll(skyByRow, y -> blend(palette.zenith(), palette.horizon(), 1.4 * y / HEIGHT));
    // Distant ridges fade into the horizon's colour.
    double[][] ridgeColours = new double[RIDGES][];
    Arrays.setAll(ridgeColours, i -> blend(palette.horizon(), palette.hills(), 0.45 + 0.27 * i));
    double[] ridgeTops = new double[RIDGES];
    double[] colour = new double[3];
    for (int x = 0; x < WIDTH; x++) {
      for (int ridge = 0; ridge < RIDGES; ridge++) {
        ridgeTops[ridge] = ridgeTop(x, frame, ridge);
      }
      for (int y = 0; y < HEIGHT; y++) {
        System.arraycopy(skyByRow[y], 0, colour, 0, 3);
        if (y < ridgeTops[0] + 1) {
          double distance = Math.sqrt((x - sunX) * (x - sunX) + (y - sunY) * (y - sunY));
          cover(colour, sun, Math.max(15 - distance, 0.6 * Math.exp(-distance / 40)));
        }
        for (int ridge = 0; ridge < RIDGES; ridge++) {
          cover(colour, ridgeColours[ridge], y - ridgeTops[ridge]);
        }
        for (int channel = 0; channel < 3; channel++) {
          canvas[3 * (y * WIDTH + x) + channel] = (byte) colour[channel];
        }
      }
    }
    return pixels.put(0, canvas);
  }

  static Picture asPicture(ByteBuffer rgb) {
    return Picture.rgb(RgbLayout.RGB, WIDTH, HEIGHT, Plane.of(rgb, 3 * WIDTH));
  }

  /** Returns the row at which a ridge begins. Ridge 0 is the farthest, and scrolls most slowly. */
  private static double ridgeTop(int x, int frame, int ridge) {
    double along = (x + frame * 0.4 * (ridge + 1)) / (70.0 + 25 * ridge) + 2 * ridge;
    return HEIGHT * (0.58 + 0.13 * ridge)
        + 18 * Math.sin(along)
        + 7 * Math.sin(2.7 * along + 1)
        + 2 * Math.sin(9 * along);
  }

  private static double[] channels(int rgb) {
    return new double[] {rgb >> 16, (rgb >> 8) & 0xFF, rgb & 0xFF};
  }

  private static double[] blend(int belowRgb, int aboveRgb, double opacity) {
    double[] colour = channels(belowRgb);
    cover(colour, channels(aboveRgb), opacity);
    return colour;
  }

  /** Paints over a colour in place. An opacity outside 0 to 1 counts as the nearer of the two. */
  private static void cover(double[] colour, double[] paint, double opacity) {
    if (opacity > 0) {
      double share = opacity < 1 ? opacity : 1;
      for (int channel = 0; channel < 3; channel++) {
        colour[channel] += (paint[channel] - colour[channel]) * share;
      }
    }
  }
}

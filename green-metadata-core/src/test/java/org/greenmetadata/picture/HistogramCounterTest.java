package org.greenmetadata.picture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.greenmetadata.picture.YuvFormat.Matrix;
import org.greenmetadata.picture.YuvFormat.Range;
import org.greenmetadata.picture.YuvFormat.Subsampling;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class HistogramCounterTest {
  private final Random random = new Random(2);
  private final HistogramCounter counter = new HistogramCounter();

  private int[][] values(int width, int height, int centre, int spread, int depth) {
    int[][] values = new int[height][width];
    for (int[] row : values) {
      Arrays.setAll(row, x -> (centre + random.nextInt(spread)) & ((1 << depth) - 1));
    }
    return values;
  }

  /** Interleaves components in a buffer of either kind, with padding, top-down or bottom-up. */
  private Plane plane(int depth, boolean highBits, int[][]... components) {
    int bytes = depth > 8 ? 2 : 1;
    int height = components[0].length;
    int stride = components[0][0].length * components.length * bytes + random.nextInt(9);
    byte[] noise = new byte[3 + stride * height];
    random.nextBytes(noise);
    ByteBuffer buffer =
        random.nextBoolean()
            ? ByteBuffer.allocate(noise.length)
            : ByteBuffer.allocateDirect(noise.length);
    buffer.put(noise).order(ByteOrder.LITTLE_ENDIAN);
    boolean flipped = random.nextInt(4) == 0;
    for (int y = 0; y < height; y++) {
      buffer.position(3 + (flipped ? height - 1 - y : y) * stride);
      for (int x = 0; x < components[0][0].length; x++) {
        for (int[][] component : components) {
          if (bytes == 1) {
            buffer.put((byte) component[y][x]);
          } else {
            buffer.putShort((short) (component[y][x] << (highBits ? 16 - depth : 0)));
          }
        }
      }
    }
    Plane plane =
        Plane.of(
            buffer.position(3 + (flipped ? (height - 1) * stride : 0)), flipped ? -stride : stride);
    return highBits ? plane.inHighBits() : plane;
  }

  private static double[] rgbByDefinition(YuvFormat format, int y, int u, int v) {
    double[] k =
        Map.of(
                Matrix.BT601,
                new double[] {.299, .114},
                Matrix.BT709,
                new double[] {.2126, .0722},
                Matrix.BT2020,
                new double[] {.2627, .0593})
            .get(format.matrix());
    double unit = 1 << (format.bitDepth() - 8);
    boolean full = format.range() == Range.FULL;
    double luma = full ? y / (256 * unit - 1) : (y / unit - 16) / 219;
    double cb = (u - 128 * unit) / (full ? 256 * unit - 1 : 224 * unit);
    double cr = (v - 128 * unit) / (full ? 256 * unit - 1 : 224 * unit);
    double r = luma + 2 * (1 - k[0]) * cr;
    double b = luma + 2 * (1 - k[1]) * cb;
    return new double[] {255 * r, 255 * (luma - k[0] * r - k[1] * b) / (1 - k[0] - k[1]), 255 * b};
  }

  private void check(YuvFormat format, int width, int height, int lumaSpread, int chromaSpread) {
    int depth = format.bitDepth();
    int shiftX = format.subsampling() == Subsampling.YUV444 ? 0 : 1;
    int shiftY = format.subsampling() == Subsampling.YUV420 ? 1 : 0;
    int[][] y = values(width, height, random.nextInt(4096), lumaSpread, depth);
    int[][] u =
        values(
            (width + shiftX) >> shiftX,
            (height + shiftY) >> shiftY,
            random.nextInt(4096),
            chromaSpread,
            depth);
    int[][] v = values(u[0].length, u.length, random.nextInt(4096), chromaSpread, depth);
    boolean high = depth > 8 && random.nextBoolean();
    Picture picture =
        random.nextBoolean()
            ? Picture.planar(
                format,
                width,
                height,
                plane(depth, high, y),
                plane(depth, high, u),
                plane(depth, high, v))
            : Picture.semiPlanar(
                format, width, height, plane(depth, high, y), plane(depth, high, u, v));
    long[] plain = new long[256];
    double worstRounding = 0;
    int[] rgb = new int[width];
    for (int row = 0; row < height; row++) {
      picture.readRgb(row, rgb);
      for (int x = 0; x < width; x++) {
        double[] exact =
            rgbByDefinition(
                format, y[row][x], u[row >> shiftY][x >> shiftX], v[row >> shiftY][x >> shiftX]);
        for (int channel = 0; channel < 3; channel++) {
          int value = (rgb[x] >> (16 - 8 * channel)) & 0xFF;
          plain[value]++;
          worstRounding =
              Math.max(worstRounding, Math.abs(value - Math.max(0, Math.min(255, exact[channel]))));
        }
      }
    }
    assertThat(worstRounding).as("%s", format).isLessThan(0.500_002);
    assertThat(counter.count(picture))
        .as("%s %dx%d", format, width, height)
        .isEqualTo(Histogram.of(plain));
  }

  @Test
  void equalsThePlainCountForEveryFormat() {
    for (Subsampling subsampling : Subsampling.values()) {
      for (Matrix matrix : Matrix.values()) {
        for (Range range : Range.values()) {
          for (int depth = 8; depth <= 12; depth++) {
            for (int spread : new int[] {3, 4096}) {
              check(
                  new YuvFormat(subsampling, depth, matrix, range),
                  1 + random.nextInt(70),
                  1 + random.nextInt(40),
                  spread,
                  spread);
            }
          }
        }
      }
    }
  }

  @ParameterizedTest(name = "luma spread {0}, chroma spread {1}")
  @CsvSource({"1,1", "2,3", "256,90", "256,256"})
  void equalsThePlainCountOverSeveralStrips(int lumaSpread, int chromaSpread) {
    for (int depth : new int[] {8, 10}) {
      for (int width : new int[] {640, 641}) {
        int unit = 1 << (depth - 8);
        check(
            new YuvFormat(Subsampling.YUV420, depth, Matrix.BT709, Range.LIMITED),
            width,
            361,
            unit * lumaSpread,
            unit * chromaSpread);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(RgbLayout.class)
  void packedRgbSkipsAlpha(RgbLayout layout) {
    Map<Integer, Integer> valueOf =
        Map.of((int) 'R', 10, (int) 'G', 20, (int) 'B', 30, (int) 'A', 255);
    int[][][] components =
        layout
            .name()
            .chars()
            .mapToObj(c -> values(5, 3, valueOf.get(c), 1, 8))
            .toArray(int[][][]::new);
    Picture picture = Picture.rgb(layout, 5, 3, plane(8, false, components));
    int[] row = new int[5];
    picture.readRgb(2, row);
    assertThat(row).containsOnly(0x0A141E);
    Histogram histogram = counter.count(picture);
    assertThat(List.of(histogram.count(10), histogram.count(20), histogram.count(30)))
        .containsOnly(15L);
    assertThat(histogram.total()).isEqualTo(45);
  }

  @Test
  void aBufferThatIsTooSmallIsRefusedAtOnce() {
    assertThatThrownBy(
            () -> Picture.rgb(RgbLayout.RGB, 4, 4, Plane.of(ByteBuffer.allocate(47), 12)))
        .hasMessageContaining("too small");
  }
}

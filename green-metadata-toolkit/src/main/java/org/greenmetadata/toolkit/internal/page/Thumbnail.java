package org.greenmetadata.toolkit.internal.page;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Base64;
import java.util.stream.Stream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.greenmetadata.picture.Picture;

/**
 * A video frame for the report: scaled down, upright and with square pixels. It works on a headless
 * machine.
 */
final class Thumbnail {
  private static final int LONGEST_SIDE = 960;

  private final BufferedImage means;

  /** The highest value that went into each pixel, since a mean would hide a small highlight. */
  private final BufferedImage peaks;

  Thumbnail(Picture picture, double pixelAspectRatio, int rotationDegrees) {
    double shownWidth = picture.width() * pixelAspectRatio;
    double scale = Math.min(1, LONGEST_SIDE / Math.max(shownWidth, picture.height()));
    int width = (int) Math.max(1, Math.round(shownWidth * scale));
    int height = (int) Math.max(1, Math.round(picture.height() * scale));
    boolean turned = rotationDegrees % 180 != 0;
    means =
        new BufferedImage(
            turned ? height : width, turned ? width : height, BufferedImage.TYPE_INT_RGB);
    peaks = new BufferedImage(means.getWidth(), means.getHeight(), BufferedImage.TYPE_BYTE_GRAY);
    for (int y = 0; y < height; y++) {
      Block[] row = row(picture, y, width, height);
      for (int x = 0; x < width; x++) {
        switch (rotationDegrees) {
          case 90 -> set(height - 1 - y, x, row[x]);
          case 180 -> set(width - 1 - x, height - 1 - y, row[x]);
          case 270 -> set(y, width - 1 - x, row[x]);
          default -> set(x, y, row[x]);
        }
      }
    }
  }

  /** Returns the picture as a JPEG in a data URL. */
  String picture() throws IOException {
    return dataUrl(means, "jpeg", 0.92f);
  }

  /**
   * Returns the peaks as a grey PNG in a data URL. Peaks up to the clip level are made black, which
   * compresses well.
   */
  String peaksAbove(int clipLevel) throws IOException {
    int[] values =
        peaks.getRaster().getPixels(0, 0, peaks.getWidth(), peaks.getHeight(), (int[]) null);
    Arrays.setAll(values, i -> values[i] > clipLevel ? values[i] : 0);
    BufferedImage high = new BufferedImage(peaks.getWidth(), peaks.getHeight(), peaks.getType());
    high.getRaster().setPixels(0, 0, high.getWidth(), high.getHeight(), values);
    return dataUrl(high, "png", 0);
  }

  private void set(int x, int y, Block block) {
    means.setRGB(x, y, block.mean());
    peaks.getRaster().setSample(x, y, 0, block.peak);
  }

  private static Block[] row(Picture picture, int y, int width, int height) {
    int[] source = new int[picture.width()];
    Block[] blocks = Stream.generate(Block::new).limit(width).toArray(Block[]::new);
    for (int row = y * picture.height() / height;
        row < (y + 1) * picture.height() / height;
        row++) {
      picture.readRgb(row, source);
      for (int x = 0; x < width; x++) {
        int from = x * source.length / width;
        for (int i = from; i < Math.max(from + 1, (x + 1) * source.length / width); i++) {
          blocks[x].add(source[i]);
        }
      }
    }
    return blocks;
  }

  private static String dataUrl(BufferedImage image, String format, float quality)
      throws IOException {
    ImageWriter writer = ImageIO.getImageWritersByFormatName(format).next();
    ImageWriteParam compression = writer.getDefaultWriteParam();
    compression.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
    compression.setCompressionQuality(quality);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (MemoryCacheImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      writer.setOutput(out);
      writer.write(null, new IIOImage(image, null, null), compression);
    } finally {
      writer.dispose();
    }
    return "data:image/"
        + format
        + ";base64,"
        + Base64.getEncoder().encodeToString(bytes.toByteArray());
  }

  /** The sums and the peak of the source pixels that become one pixel of the thumbnail. */
  private static final class Block {
    private int red;
    private int green;
    private int blue;
    private int count;
    private int peak;

    void add(int rgb) {
      red += rgb >> 16;
      green += (rgb >> 8) & 0xFF;
      blue += rgb & 0xFF;
      count++;
      peak = Math.max(Math.max(peak, rgb >> 16), Math.max((rgb >> 8) & 0xFF, rgb & 0xFF));
    }

    int mean() {
      return ((red / count) << 16) | ((green / count) << 8) | (blue / count);
    }
  }
}

package org.greenmetadata.toolkit.internal.page;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Base64;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.greenmetadata.picture.Picture;

/** A picture as a small JPEG, upright and with square pixels. It needs no display or fonts. */
final class Thumbnail {
  private static final int LONGEST_SIDE = 720;

  private Thumbnail() {}

  static String dataUrl(Picture picture, double pixelAspectRatio, int rotationDegrees)
      throws IOException {
    double shownWidth = picture.width() * pixelAspectRatio;
    double scale = Math.min(1, LONGEST_SIDE / Math.max(shownWidth, picture.height()));
    int width = (int) Math.max(1, Math.round(shownWidth * scale));
    int height = (int) Math.max(1, Math.round(picture.height() * scale));
    boolean turned = rotationDegrees % 180 != 0;
    BufferedImage image =
        new BufferedImage(
            turned ? height : width, turned ? width : height, BufferedImage.TYPE_INT_RGB);
    for (int y = 0; y < height; y++) {
      int[] row = averagedRow(picture, y, width, height);
      for (int x = 0; x < width; x++) {
        switch (rotationDegrees) {
          case 90 -> image.setRGB(height - 1 - y, x, row[x]);
          case 180 -> image.setRGB(width - 1 - x, height - 1 - y, row[x]);
          case 270 -> image.setRGB(y, width - 1 - x, row[x]);
          default -> image.setRGB(x, y, row[x]);
        }
      }
    }
    return "data:image/jpeg;base64," + Base64.getEncoder().encodeToString(jpeg(image));
  }

  private static int[] averagedRow(Picture picture, int y, int width, int height) {
    int[] source = new int[picture.width()];
    long[][] sums = new long[width][4];
    for (int row = y * picture.height() / height;
        row < (y + 1) * picture.height() / height;
        row++) {
      picture.readRgb(row, source);
      for (int x = 0; x < width; x++) {
        int from = x * source.length / width;
        for (int i = from; i < Math.max(from + 1, (x + 1) * source.length / width); i++) {
          for (int channel = 0; channel < 3; channel++) {
            sums[x][channel] += (source[i] >> (8 * channel)) & 0xFF;
          }
          sums[x][3]++;
        }
      }
    }
    return Arrays.stream(sums)
        .mapToInt(
            sum -> (int) (((sum[2] / sum[3]) << 16) | ((sum[1] / sum[3]) << 8) | (sum[0] / sum[3])))
        .toArray();
  }

  private static byte[] jpeg(BufferedImage image) throws IOException {
    ImageWriter writer = ImageIO.getImageWritersByFormatName("jpeg").next();
    ImageWriteParam quality = writer.getDefaultWriteParam();
    quality.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
    quality.setCompressionQuality(0.92f);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (MemoryCacheImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      writer.setOutput(out);
      writer.write(null, new IIOImage(image, null, null), quality);
    } finally {
      writer.dispose();
    }
    return bytes.toByteArray();
  }
}

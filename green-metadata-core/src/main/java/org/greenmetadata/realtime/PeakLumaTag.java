package org.greenmetadata.realtime;

import java.nio.ByteBuffer;
import org.greenmetadata.internal.Checks;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.picture.Picture;

/**
 * Carries a picture's peak luma inside the picture, so that in a video call only the sender has to
 * scan it (Liu et al., <i>Content-Adaptive Display Power Saving for Internet Video Applications on
 * Mobile Devices</i>, section 4.2). The tag is a flat square of 8 x 8 pixels in each bottom corner,
 * which survives compression. Thread-safe.
 */
public final class PeakLumaTag {
  private static final int SIDE = 8;

  private PeakLumaTag() {}

  /**
   * Finds the peak of an 8-bit luma plane and paints it into the corners, before encoding.
   *
   * @param luma positioned at the top row; its position is not changed
   * @param rowStride bytes from one row to the next
   * @param width in pixels, 16 to 16384
   * @param height in pixels, 8 to 16384
   * @throws IllegalArgumentException if the size is out of range, or does not fit the stride or the
   *     buffer
   */
  public static void write(ByteBuffer luma, int rowStride, int width, int height) {
    checkSize(width, height);
    Checks.range("the row stride", rowStride, width, Integer.MAX_VALUE);
    Checks.range(
        "the buffer's size",
        luma.remaining(),
        (height - 1L) * rowStride + width,
        Integer.MAX_VALUE);
    int peak = 0;
    for (int y = 0; y < height; y++) {
      for (int at = luma.position() + y * rowStride, end = at + width; at < end; at++) {
        peak = Math.max(peak, luma.get(at) & 0xFF);
      }
    }
    for (int y = height - SIDE; y < height; y++) {
      for (int x = 0, row = luma.position() + y * rowStride; x < SIDE; x++) {
        luma.put(row + x, (byte) peak).put(row + width - 1 - x, (byte) peak);
      }
    }
  }

  /**
   * Reads the tag from a decoded picture. If the two corners differ, the brighter one counts, so
   * that no pixel clips.
   *
   * @param picture a picture that {@link #write} has tagged before encoding
   * @return the peak luma, 0 for black to 255 for white
   * @throws IllegalArgumentException if the picture is smaller than 16 x 8 pixels
   */
  public static int read(Picture picture) {
    int width = picture.width();
    checkSize(width, picture.height());
    int[] row = new int[width];
    int left = 0;
    int right = 0;
    // Read only the 4 x 4 pixels in the very corner: compression blurs the tag's other pixels with
    // the picture.
    int readSide = SIDE / 2;
    for (int y = picture.height() - readSide; y < picture.height(); y++) {
      picture.readLuma(y, row);
      for (int x = 0; x < readSide; x++) {
        left += row[x];
        right += row[width - 1 - x];
      }
    }
    return (Math.max(left, right) + readSide * readSide - 1) / (readSide * readSide);
  }

  private static void checkSize(int width, int height) {
    Checks.range("the width", width, 2 * SIDE, Limits.MAX_SIDE);
    Checks.range("the height", height, SIDE, Limits.MAX_SIDE);
  }
}

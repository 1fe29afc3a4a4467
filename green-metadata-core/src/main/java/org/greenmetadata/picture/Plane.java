package org.greenmetadata.picture;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.greenmetadata.internal.Checks;
import org.jspecify.annotations.Nullable;

/**
 * Describes where the values of one picture component (Y, U, V or packed RGB) lie in a heap or
 * direct buffer. The buffer is not copied, and its position and limit are never changed. Any number
 * of threads may read a plane while nobody writes to its buffer.
 */
public final class Plane {
  private final ByteBuffer buffer;
  private final int start;
  private final int rowStride;
  private final int pixelStride;
  private final boolean highBits;

  private Plane(ByteBuffer buffer, int start, int rowStride, int pixelStride, boolean highBits) {
    this.buffer = buffer;
    this.start = start;
    this.rowStride = rowStride;
    this.pixelStride = pixelStride;
    this.highBits = highBits;
  }

  /**
   * Returns a plane whose values follow each other without gaps.
   *
   * @param buffer positioned at the first value of the top row
   * @param rowStride bytes from one row to the next; negative for bottom-up pictures
   * @return a view of the buffer
   */
  public static Plane of(ByteBuffer buffer, int rowStride) {
    return new Plane(buffer.duplicate(), buffer.position(), rowStride, 0, false);
  }

  /**
   * Returns a plane with gaps between its values, as Android's {@code Image.Plane} describes it.
   *
   * @param buffer positioned at the first value of the top row
   * @param rowStride bytes from one row to the next; negative for bottom-up pictures
   * @param pixelStride bytes from one value to the next, 1 to 16
   * @return a view of the buffer
   * @throws IllegalArgumentException if the pixel stride is out of range
   */
  public static Plane of(ByteBuffer buffer, int rowStride, int pixelStride) {
    return of(buffer, rowStride).component(0, Checks.range("pixel stride", pixelStride, 1, 16));
  }

  /**
   * {@return a copy of this plane for values of over 8 bits that fill the high bits of their two
   * bytes, as in P010}
   */
  public Plane inHighBits() {
    return new Plane(buffer, start, rowStride, pixelStride, true);
  }

  Plane component(int offset, int stride) {
    return new Plane(buffer, start + offset, rowStride, stride, highBits);
  }

  /**
   * Checks that the buffer holds a plane of this size, and returns a copy whose pixel stride is
   * explicit. A pixel stride of 0 stands for values without gaps.
   */
  Plane checked(int width, int height, int valueBytes) {
    int stride = pixelStride == 0 ? valueBytes : pixelStride;
    long rowBytes = (width - 1L) * stride + valueBytes;
    long lastRow = start + (height - 1L) * rowStride;
    if (stride < valueBytes || (height > 1 && Math.abs((long) rowStride) < rowBytes)) {
      throw new IllegalArgumentException(
          "a row of " + width + " values does not fit the stride " + rowStride);
    }
    if (lastRow < 0 || Math.max(start, lastRow) + rowBytes > buffer.limit()) {
      throw new IllegalArgumentException(
          "a buffer of "
              + buffer.limit()
              + " bytes is too small for "
              + width
              + " x "
              + height
              + " values with the stride "
              + rowStride);
    }
    return component(0, stride);
  }

  /** Returns a reader for one thread. */
  RowReader rows(int width, int bitDepth) {
    return new RowReader(width, bitDepth);
  }

  /**
   * Copies one row at a time into an array, which stays in the CPU's cache and is faster to loop
   * over than a buffer.
   */
  final class RowReader {
    private final ByteBuffer source = buffer.duplicate().order(ByteOrder.LITTLE_ENDIAN);
    private final int width;
    private final int bitDepth;
    private final byte[] bytes;
    private final byte[] packed;
    private char @Nullable [] values;

    private RowReader(int width, int bitDepth) {
      this.width = width;
      this.bitDepth = bitDepth;
      this.bytes = new byte[(width - 1) * pixelStride + (bitDepth > 8 ? 2 : 1)];
      this.packed = pixelStride == 1 || bitDepth > 8 ? bytes : new byte[width];
    }

    /** Returns a row of 8-bit values in an array that the next call reuses. */
    byte[] bytes(int row) {
      at(row).get(bytes);
      if (pixelStride > 1) {
        for (int x = 0; x < width; x++) {
          packed[x] = bytes[x * pixelStride];
        }
      }
      return packed;
    }

    /**
     * Returns a row of any depth, in an array that the next call reuses. Bits above the depth may
     * be set, so callers mask them.
     */
    char[] values(int row) {
      if (values == null) {
        values = new char[width];
      }
      char[] out = values;
      if (bitDepth > 8 && pixelStride == 2 && !highBits) {
        at(row).asCharBuffer().get(out);
        return out;
      }
      at(row).get(bytes);
      int shift = highBits ? 16 - bitDepth : 0;
      for (int x = 0, at = 0; x < out.length; x++, at += pixelStride) {
        out[x] =
            (char)
                (bitDepth == 8
                    ? bytes[at] & 0xFF
                    : ((bytes[at] & 0xFF) | ((bytes[at + 1] & 0xFF) << 8)) >> shift);
      }
      return out;
    }

    private ByteBuffer at(int row) {
      // Android 8 has position() on Buffer only.
      ((java.nio.Buffer) source).position(start + row * rowStride);
      return source;
    }
  }
}

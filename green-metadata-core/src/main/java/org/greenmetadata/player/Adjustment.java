package org.greenmetadata.player;

import java.util.Arrays;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.internal.Checks;
import org.greenmetadata.internal.Shaders;
import org.greenmetadata.internal.Text;

/**
 * The backlight and the pixel transform for one frame. The player sets the backlight, and shows
 * each of R, G and B as {@code gain * value + offset}, clamped, with values from 0 to 1 and still
 * gamma-encoded.
 *
 * <p>The instance that a {@link PowerOptimizer} returns changes with its next update, so that no
 * frame allocates; {@link #copy} it to keep it or hand it to another thread. All other instances
 * never change.
 */
public final class Adjustment {
  /** Full backlight and unchanged pixels. */
  public static final Adjustment NONE = new Adjustment();

  /**
   * A GLSL ES 1.00 fragment shader that applies {@code uGain} and {@code uOffset} to the texture
   * {@code uTexture} at {@code vTexCoord}.
   */
  public static final String FRAGMENT_SHADER =
      Shaders.fragment(
          "uniform float uGain;\nuniform float uOffset;\n",
          "clamp(uGain * color.rgb + uOffset, 0.0, 1.0)");

  private double backlight = 1;
  private double gain = 1;
  private double offset;

  Adjustment() {}

  /**
   * Dims the backlight, and brightens the pixels to match.
   *
   * @param display the panel's model
   * @param backlight the wanted share of the user's brightness, 0 to 1
   * @return the display's nearest backlight at or above the wanted one, with the gain that makes up
   *     for it
   * @throws IllegalArgumentException if the backlight is out of range
   */
  public static Adjustment compensated(DisplayProfile display, double backlight) {
    double available = display.available(Checks.real("backlight", backlight, 0, 1));
    return new Adjustment().set(available, 255 / display.clipLevelAt(available), 0);
  }

  /**
   * Dims the backlight, and leaves the pixels unchanged.
   *
   * @param display the panel's model
   * @param backlight the wanted share of the user's brightness, 0 to 1
   * @return the display's nearest backlight at or above the wanted one, with a gain of 1
   * @throws IllegalArgumentException if the backlight is out of range
   */
  public static Adjustment uncompensated(DisplayProfile display, double backlight) {
    return new Adjustment().set(display.available(Checks.real("backlight", backlight, 0, 1)), 1, 0);
  }

  Adjustment set(double backlight, double gain, double offset) {
    this.backlight = backlight;
    this.gain = gain;
    this.offset = offset;
    return this;
  }

  /** {@return the backlight, 0 to 1, as a share of the brightness that the user has set} */
  public double backlight() {
    return backlight;
  }

  /** {@return the factor for gamma-encoded pixel values} */
  public double gain() {
    return gain;
  }

  /**
   * {@return the term to add after the gain, on a scale of 0 to 1} It is 0, or negative with a
   * contrast window.
   */
  public double offset() {
    return offset;
  }

  /** {@return a copy that never changes} */
  public Adjustment copy() {
    return new Adjustment().set(backlight, gain, offset);
  }

  /**
   * Writes the pixel transform as a lookup table.
   *
   * @param table receives the new value of each 8-bit value, as an unsigned byte
   * @throws IndexOutOfBoundsException if the table has fewer than 256 entries
   */
  public void fillLookupTable(byte[] table) {
    for (int value = 0; value < 256; value++) {
      table[value] = (byte) Math.max(0, Math.min(255, Math.round(gain * value + 255 * offset)));
    }
  }

  /**
   * Writes the pixel transform as a matrix for (R, G, B, 1).
   *
   * @param matrix receives a 4 x 4 matrix in column-major order, as OpenGL takes it
   * @throws IndexOutOfBoundsException if the array has fewer than 16 entries
   */
  public void fillColorMatrix(float[] matrix) {
    Arrays.fill(matrix, 0, 16, 0);
    for (int channel = 0; channel < 3; channel++) {
      matrix[5 * channel] = (float) gain;
      matrix[12 + channel] = (float) offset;
    }
    matrix[15] = 1;
  }

  @Override
  public String toString() {
    return Text.format(
        "Adjustment[backlight %.4f, gain %.4f, offset %.4f]", backlight, gain, offset);
  }
}

package org.greenmetadata.player;

import java.util.Arrays;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.internal.Checks;
import org.greenmetadata.internal.Shaders;
import org.greenmetadata.internal.Text;

/**
 * What to do for one frame: set the backlight, and show each of R, G and B as {@code gain * value +
 * offset}, clamped, with values from 0 to 1 and still gamma-encoded.
 *
 * <p>The instance that a {@link PowerOptimizer} returns changes with its next update, so that no
 * frame allocates; {@link #copy} it to keep it or hand it to another thread. Others never change.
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

  /** Returns the nearest available backlight at or above this one, with the gain that undoes it. */
  public static Adjustment compensated(DisplayProfile display, double backlight) {
    double available = display.available(Checks.real("backlight", backlight, 0, 1));
    return new Adjustment().set(available, 255 / display.clipLevelAt(available), 0);
  }

  /** Returns the nearest available backlight at or above this one, with unchanged pixels. */
  public static Adjustment uncompensated(DisplayProfile display, double backlight) {
    return new Adjustment().set(display.available(Checks.real("backlight", backlight, 0, 1)), 1, 0);
  }

  Adjustment set(double backlight, double gain, double offset) {
    this.backlight = backlight;
    this.gain = gain;
    this.offset = offset;
    return this;
  }

  /** Returns the backlight, 0 to 1, as a share of the brightness that the user has set. */
  public double backlight() {
    return backlight;
  }

  /** Returns the factor for pixel values. */
  public double gain() {
    return gain;
  }

  /** Returns the term to add after the gain: 0, or negative with a contrast window. */
  public double offset() {
    return offset;
  }

  /** Returns an instance that never changes. */
  public Adjustment copy() {
    return new Adjustment().set(backlight, gain, offset);
  }

  /** Fills 256 places with the new value of each 8-bit value, as an unsigned byte. */
  public void fillLookupTable(byte[] table) {
    for (int value = 0; value < 256; value++) {
      table[value] = (byte) Math.max(0, Math.min(255, Math.round(gain * value + 255 * offset)));
    }
  }

  /** Fills 16 places with a column-major 4 x 4 matrix, as OpenGL takes it, for (R, G, B, 1). */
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

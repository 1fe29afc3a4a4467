package org.greenmetadata.realtime;

import java.util.Arrays;
import org.greenmetadata.internal.Shaders;
import org.greenmetadata.picture.Picture;

/**
 * Dims the backlight during a game, and brightens its frames with a gamma curve (Anand et al.,
 * <i>Adaptive Display Power Management for Mobile Games</i>). The darker the scene, the stronger
 * the curve and the lower the backlight. The scene's brightness is read four times a second. Not
 * thread-safe.
 */
public final class GameController {
  /**
   * A GLSL ES 1.00 fragment shader that applies the curve of {@code uGamma} to the texture {@code
   * uTexture} at {@code vTexCoord}.
   */
  public static final String FRAGMENT_SHADER =
      Shaders.fragment("uniform float uGamma;\n", "pow(color.rgb, vec3(1.0 / uGamma))");

  private static final long PERIOD_MICROS = 250_000;
  private static final int READINGS = 5;

  /** The trade between quality and power, from the paper's user study. */
  public enum Mode {
    /** Looks like the original. */
    CONSERVATIVE(2.13, 0.07),
    /** Loses some contrast, and saves more. */
    AGGRESSIVE(4.03, 0.10);

    private final double darkestGamma;
    private final double gammaPerLevel;

    Mode(double darkestGamma, double gammaPerLevel) {
      this.darkestGamma = darkestGamma;
      this.gammaPerLevel = gammaPerLevel;
    }
  }

  private final Mode mode;
  private final int[] readings = new int[READINGS];
  private long readingCount;
  private long lastMicros;
  private int level;

  /**
   * Creates a controller. Until its first reading, the gamma and the backlight are 1.
   *
   * @param mode the trade between quality and power
   */
  public GameController(Mode mode) {
    this.mode = mode;
  }

  /**
   * Returns whether the scene's brightness should be read now.
   *
   * @param micros the present time in microseconds
   * @return true if {@link #update} needs a frame; otherwise the caller can skip fetching one
   */
  public boolean isDue(long micros) {
    return readingCount == 0 || micros < lastMicros || micros - lastMicros >= PERIOD_MICROS;
  }

  /**
   * Reads the scene's brightness, if a reading is due.
   *
   * @param micros the present time in microseconds
   * @param frame the frame as rendered, before the gamma curve; a small copy will do
   */
  public void update(long micros, Picture frame) {
    if (isDue(micros)) {
      // Keep the readings on multiples of the period, although frames do not fall on them.
      lastMicros =
          readingCount == 0 || micros < lastMicros
              ? micros
              : micros - (micros - lastMicros) % PERIOD_MICROS;
      readings[(int) (readingCount++ % READINGS)] =
          SceneBrightness.level(SceneBrightness.of(frame));
      level =
          (int)
              Math.round((double) Arrays.stream(readings).sum() / Math.min(readingCount, READINGS));
    }
  }

  /**
   * {@return the scene's brightness as the mean of the last five readings, from 0 (too dark) to 13
   * (too bright)}
   */
  public int brightnessLevel() {
    return level;
  }

  /**
   * {@return the gamma, 1 or more} A pixel value v from 0 to 1 is shown as {@code v^(1 / gamma)}.
   */
  public double gamma() {
    return readingCount == 0 ? 1 : mode.darkestGamma - mode.gammaPerLevel * level;
  }

  /**
   * {@return the backlight that goes with the gamma, 0 to 1} The formula is the paper's fit to its
   * own laptop.
   */
  public double backlight() {
    return readingCount == 0 ? 1 : 209.33 / 255 / Math.sqrt(gamma());
  }

  /**
   * Writes the gamma curve as a lookup table.
   *
   * @param table receives the new value of each 8-bit value, as an unsigned byte
   * @throws IndexOutOfBoundsException if the table has fewer than 256 entries
   */
  public void fillLookupTable(byte[] table) {
    for (int value = 0; value < 256; value++) {
      table[value] = (byte) Math.round(255 * Math.pow(value / 255.0, 1 / gamma()));
    }
  }
}

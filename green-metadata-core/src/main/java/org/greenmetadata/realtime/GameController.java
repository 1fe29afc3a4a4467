package org.greenmetadata.realtime;

import java.util.Arrays;
import org.greenmetadata.internal.Shaders;
import org.greenmetadata.picture.Picture;

/**
 * Dims the backlight of a game and brightens its frames with a gamma curve, by how bright the scene
 * is (Anand et al.). Not thread-safe.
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
  private long count;
  private long lastMicros;
  private int level;

  /** Creates a controller. Until its first reading it changes nothing. */
  public GameController(Mode mode) {
    this.mode = mode;
  }

  /** Returns whether a reading is due at a time in microseconds; only then is a frame needed. */
  public boolean isDue(long micros) {
    return count == 0 || micros < lastMicros || micros - lastMicros >= PERIOD_MICROS;
  }

  /** Takes a frame as rendered, before the curve, if a reading is due. A small copy will do. */
  public void update(long micros, Picture frame) {
    if (isDue(micros)) {
      // Readings stay on their grid, although frames do not fall on it.
      lastMicros =
          count == 0 || micros < lastMicros
              ? micros
              : micros - (micros - lastMicros) % PERIOD_MICROS;
      readings[(int) (count++ % READINGS)] = SceneBrightness.level(SceneBrightness.of(frame));
      level = (int) Math.round((double) Arrays.stream(readings).sum() / Math.min(count, READINGS));
    }
  }

  /** Returns the mean of the last five readings: 0 for too dark to 13 for too bright. */
  public int brightnessLevel() {
    return level;
  }

  /** Returns the gamma, 1 or more: a value v from 0 to 1 is shown as {@code v^(1 / gamma)}. */
  public double gamma() {
    return count == 0 ? 1 : mode.darkestGamma - mode.gammaPerLevel * level;
  }

  /** Returns the backlight for the gamma, 0 to 1, by the paper's fit to its own laptop. */
  public double backlight() {
    return count == 0 ? 1 : 209.33 / 255 / Math.sqrt(gamma());
  }

  /** Fills 256 places with the new value of each 8-bit value, as an unsigned byte. */
  public void fillLookupTable(byte[] table) {
    for (int value = 0; value < 256; value++) {
      table[value] = (byte) Math.round(255 * Math.pow(value / 255.0, 1 / gamma()));
    }
  }
}

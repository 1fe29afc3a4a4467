package org.greenmetadata.display;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.greenmetadata.DisplayLimits;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.Checks;
import org.jspecify.annotations.Nullable;

/**
 * A model of an LCD: how its backlight and pixel values turn into light, how fast the backlight may
 * change, and how much power it draws. Immutable.
 *
 * <p>A <em>backlight</em> here is a share of the user's brightness, 0 to 1. A <em>clip level</em>
 * is the highest 8-bit pixel value that a backlight can show at its original luminance once the
 * pixels are brightened.
 */
public final class DisplayProfile {
  /**
   * Gamma 2.2; a continuous, linear backlight down to 0.1; the default display limits; and power in
   * proportion to the backlight, 1000 mW at full.
   */
  public static final DisplayProfile DEFAULT = new Builder().build();

  private static final Map<String, DisplayProfile> DEVICES = new LinkedHashMap<>();

  static {
    DEVICES.put("default", DEFAULT);
    addTablet("galaxy-tab-2-10", 3512.7, 1053.4, 578);
    addTablet("galaxy-tab-2-7", 2321.5, 499.2, 558);
    addTablet("nexus-9", 2897.0, -216.4, 867);
  }

  private final Builder values;

  private DisplayProfile(Builder values) {
    this.values = values;
  }

  /**
   * Adds a tablet from Table I and section 6.1.2 of Liu et al. Their linear power models hold only
   * from half the backlight up.
   */
  private static void addTablet(String name, double slope, double base, double gpu) {
    DEVICES.put(
        name,
        DEFAULT.toBuilder()
            .name(name)
            .minimumBacklight(0.5)
            .steps(255)
            // Five frames at 30 Hz, and 6 % of the backlight expressed as a clip level.
            .limits(new DisplayLimits(166, 54))
            .power(PowerModel.linear(slope, base))
            .compensationMilliwatts(gpu)
            .build());
  }

  /** {@return the default profile and the three tablets that Liu et al. measured, by name} */
  public static Map<String, DisplayProfile> devices() {
    return Collections.unmodifiableMap(DEVICES);
  }

  /** {@return a builder that starts from this profile's values} */
  public Builder toBuilder() {
    return values.copy();
  }

  /** {@return the name that reports give to this model} */
  public String name() {
    return values.name;
  }

  /** {@return the exponent from pixel value to transmittance} */
  public double gamma() {
    return values.gamma;
  }

  /** {@return the lowest backlight to use, 0.001 to 1} */
  public double minimumBacklight() {
    return values.minimumBacklight;
  }

  /** {@return n if the backlight takes only the values k / n, or 0 if it is continuous} */
  public int steps() {
    return values.steps;
  }

  /** {@return the exponent from backlight to light, which applies if there is no response table} */
  public double responseExponent() {
    return values.responseExponent;
  }

  /**
   * {@return the table of the panel's light by its setting, if there is one} A profile does not
   * know the user's brightness, so its methods take the table's last setting as a backlight of 1.
   */
  public Optional<BrightnessResponse> response() {
    return Optional.ofNullable(values.response);
  }

  /** {@return the fastest changes that the display can follow without flicker} */
  public DisplayLimits limits() {
    return values.limits;
  }

  /** {@return the display's power as a function of its backlight} */
  public PowerModel power() {
    return values.power;
  }

  /** {@return the extra power in milliwatts that brightening the pixels takes} */
  public double compensationMilliwatts() {
    return values.compensationMilliwatts;
  }

  /**
   * Returns the backlight that a clip level needs.
   *
   * @param clipLevel 0 to 255
   * @return the lowest {@linkplain #available available} backlight that shows all values up to the
   *     clip level
   */
  public double backlightFor(double clipLevel) {
    BrightnessResponse table = values.response;
    if (table == null) {
      return available(Math.pow(clipLevel / 255, gamma() / responseExponent()));
    }
    double full = table.highestSetting();
    return available(
        table.settingFor(table.lightAt(full) * Math.pow(clipLevel / 255, gamma())) / full);
  }

  /**
   * Returns the nearest backlight that the display can set, rounding up.
   *
   * @param backlight the wanted one, 0 to 1
   * @return that backlight raised to the minimum, to the response table's range and to the next
   *     step; at most 1
   */
  public double available(double backlight) {
    BrightnessResponse table = values.response;
    double lowestKnown = table == null ? 0 : table.lowestSetting() / table.highestSetting();
    double raised = Math.min(1, Math.max(Math.max(minimumBacklight(), lowestKnown), backlight));
    return steps() == 0 ? raised : Math.max(1, Math.ceil(raised * steps() - 1e-9)) / steps();
  }

  /**
   * Returns the clip level that a backlight gives.
   *
   * @param backlight 0 to 1
   * @return the highest value, 0 to 255, that can be shown at its original luminance
   */
  public double clipLevelAt(double backlight) {
    BrightnessResponse table = values.response;
    if (table == null) {
      return 255 * Math.pow(backlight, responseExponent() / gamma());
    }
    double full = table.highestSetting();
    return 255 * Math.pow(table.lightAt(backlight * full) / table.lightAt(full), 1 / gamma());
  }

  /**
   * Returns the modelled saving against the full backlight.
   *
   * @param meanMilliwatts the display's mean power while it is dimmed
   * @return the share of the display's power that is saved, 0 to 1, before the cost of brightening
   *     the pixels
   */
  public double saving(double meanMilliwatts) {
    return 1 - meanMilliwatts / power().milliwatts(1);
  }

  /**
   * Returns whether dimming is worth its cost in this model.
   *
   * @param meanMilliwatts the display's mean power while it is dimmed
   * @return whether the saving exceeds {@link #compensationMilliwatts}
   */
  public boolean paysOff(double meanMilliwatts) {
    return power().milliwatts(1) - meanMilliwatts > compensationMilliwatts();
  }

  /**
   * Returns the modelled power when the display follows one quality level exactly.
   *
   * @param timeline a video's metadata
   * @param variant the index of the display limits, from 0
   * @param level the quality level, 0 to N
   * @return the mean over the timeline in milliwatts
   * @throws IllegalArgumentException if a sample has no such level
   * @throws IndexOutOfBoundsException if the timeline has no such variant
   */
  public double meanMilliwatts(Timeline timeline, int variant, int level) {
    double[] power = new double[256];
    Arrays.setAll(power, clipLevel -> power().milliwatts(backlightFor(clipLevel)));
    double energy = 0;
    long end = timeline.endTime();
    for (int i = timeline.samples().size() - 1; i >= 0; i--) {
      Sample sample = timeline.samples().get(i);
      energy += power[sample.sets().get(variant).clipLevel(level)] * (end - sample.time());
      end = sample.time();
    }
    return energy / (timeline.endTime() - timeline.startTime());
  }

  @Override
  public String toString() {
    return "DisplayProfile[" + name() + "]";
  }

  /** Builds a profile from an existing one's values. Not thread-safe. */
  public static final class Builder {
    private String name = "default";
    private double gamma = 2.2;
    private double minimumBacklight = 0.1;
    private int steps;
    private double responseExponent = 1;
    private @Nullable BrightnessResponse response;
    private DisplayLimits limits = DisplayLimits.DEFAULT;
    private PowerModel power = PowerModel.linear(1000, 0);
    private double compensationMilliwatts;

    private Builder() {}

    /**
     * Sets the name that reports give to this model.
     *
     * @param name any text
     * @return this builder
     */
    public Builder name(String name) {
      this.name = name;
      return this;
    }

    /**
     * Sets the exponent from pixel value to transmittance.
     *
     * @param gamma 1 to 4; usually 2.2
     * @return this builder
     * @throws IllegalArgumentException if the gamma is out of range
     */
    public Builder gamma(double gamma) {
      this.gamma = Checks.real("gamma", gamma, 1, 4);
      return this;
    }

    /**
     * Sets the lowest backlight to use.
     *
     * @param minimum 0.001 to 1; zero is refused because it may blank the panel
     * @return this builder
     * @throws IllegalArgumentException if the minimum is out of range
     */
    public Builder minimumBacklight(double minimum) {
      this.minimumBacklight = Checks.real("the minimum backlight", minimum, 0.001, 1);
      return this;
    }

    /**
     * Sets the number of backlight steps above zero.
     *
     * @param steps up to a million, or 0 for a continuous backlight
     * @return this builder
     * @throws IllegalArgumentException if the number is out of range
     */
    public Builder steps(int steps) {
      this.steps = Checks.range("the number of steps", steps, 0, 1_000_000);
      return this;
    }

    /**
     * Sets the exponent from backlight to light.
     *
     * @param exponent 0.2 to 5, where 1 is linear. Ruggiero et al. measured 0.86.
     * @return this builder
     * @throws IllegalArgumentException if the exponent is out of range
     */
    public Builder responseExponent(double exponent) {
      this.responseExponent = Checks.real("the response exponent", exponent, 0.2, 5);
      return this;
    }

    /**
     * Sets the table of the panel's light by its setting, which then replaces the exponent.
     *
     * @param response the table, or null for none
     * @return this builder
     */
    public Builder response(@Nullable BrightnessResponse response) {
      this.response = response;
      return this;
    }

    /**
     * Sets the fastest changes that the display can follow without flicker.
     *
     * @param limits the least interval and the largest variation
     * @return this builder
     */
    public Builder limits(DisplayLimits limits) {
      this.limits = limits;
      return this;
    }

    /**
     * Sets the display's power.
     *
     * @param power milliwatts as a function of the backlight
     * @return this builder
     */
    public Builder power(PowerModel power) {
      this.power = power;
      return this;
    }

    /**
     * Sets the extra power that brightening the pixels takes, for example in the GPU.
     *
     * @param milliwatts 0 to 10<sup>9</sup>
     * @return this builder
     * @throws IllegalArgumentException if the power is out of range
     */
    public Builder compensationMilliwatts(double milliwatts) {
      this.compensationMilliwatts = Checks.real("the compensation's power", milliwatts, 0, 1e9);
      return this;
    }

    /** {@return a profile with the values set so far} */
    public DisplayProfile build() {
      return new DisplayProfile(copy());
    }

    private Builder copy() {
      return new Builder()
          .name(name)
          .gamma(gamma)
          .minimumBacklight(minimumBacklight)
          .steps(steps)
          .responseExponent(responseExponent)
          .response(response)
          .limits(limits)
          .power(power)
          .compensationMilliwatts(compensationMilliwatts);
    }
  }
}

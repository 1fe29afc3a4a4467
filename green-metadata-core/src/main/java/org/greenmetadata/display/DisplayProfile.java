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

/** What an LCD can do and what it costs. Immutable. */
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

  /** Table I and section 6.1.2 of Liu et al. Their fits hold from half the backlight up. */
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

  /** Returns the default profile and the three tablets that Liu et al. measured, by name. */
  public static Map<String, DisplayProfile> devices() {
    return Collections.unmodifiableMap(DEVICES);
  }

  /** Returns a builder that starts from this profile. */
  public Builder toBuilder() {
    return values.copy();
  }

  /** Returns the name that reports give to this model. */
  public String name() {
    return values.name;
  }

  /** Returns the exponent from pixel value to transmittance. */
  public double gamma() {
    return values.gamma;
  }

  /** Returns the lowest backlight to use, 0 to 1. */
  public double minimumBacklight() {
    return values.minimumBacklight;
  }

  /** Returns n if the backlight takes only the values k / n, or 0 if it is continuous. */
  public int steps() {
    return values.steps;
  }

  /** Returns the exponent from backlight to light, which applies if there is no table. */
  public double responseExponent() {
    return values.responseExponent;
  }

  /**
   * Returns the table of the panel's light by its setting, if there is one. This profile does not
   * know the user's brightness, so its own methods take the table's last setting for it.
   */
  public Optional<BrightnessResponse> response() {
    return Optional.ofNullable(values.response);
  }

  /** Returns the fastest changes that the display can follow without flicker. */
  public DisplayLimits limits() {
    return values.limits;
  }

  /** Returns the display's power by its backlight. */
  public PowerModel power() {
    return values.power;
  }

  /** Returns the extra power in milliwatts that brightening the pixels takes. */
  public double compensationMilliwatts() {
    return values.compensationMilliwatts;
  }

  /** Returns the lowest available backlight that shows values up to a clip level, 0 to 255. */
  public double backlightFor(double clipLevel) {
    BrightnessResponse table = values.response;
    if (table == null) {
      return available(Math.pow(clipLevel / 255, gamma() / responseExponent()));
    }
    double full = table.highestSetting();
    return available(
        table.settingFor(table.lightAt(full) * Math.pow(clipLevel / 255, gamma())) / full);
  }

  /** Raises a backlight to the minimum and to the next step. */
  public double available(double backlight) {
    BrightnessResponse table = values.response;
    double lowestKnown = table == null ? 0 : table.lowestSetting() / table.highestSetting();
    double raised = Math.min(1, Math.max(Math.max(minimumBacklight(), lowestKnown), backlight));
    return steps() == 0 ? raised : Math.max(1, Math.ceil(raised * steps() - 1e-9)) / steps();
  }

  /** Returns the highest value, 0 to 255, that a backlight can show at its original luminance. */
  public double clipLevelAt(double backlight) {
    BrightnessResponse table = values.response;
    if (table == null) {
      return 255 * Math.pow(backlight, responseExponent() / gamma());
    }
    double full = table.highestSetting();
    return 255 * Math.pow(table.lightAt(backlight * full) / table.lightAt(full), 1 / gamma());
  }

  /** Returns the modelled share of the display's power, 0 to 1, that a mean power saves. */
  public double saving(double meanMilliwatts) {
    return 1 - meanMilliwatts / power().milliwatts(1);
  }

  /** Returns whether a mean display power saves more than brightening the pixels costs. */
  public boolean paysOff(double meanMilliwatts) {
    return power().milliwatts(1) - meanMilliwatts > compensationMilliwatts();
  }

  /** Returns the modelled mean power in milliwatts when the display follows one level exactly. */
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

  /** Changes a profile's values. Not thread-safe. */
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

    /** Sets the name that reports give to this model. */
    public Builder name(String name) {
      this.name = name;
      return this;
    }

    /** Sets the gamma, 1 to 4. */
    public Builder gamma(double gamma) {
      this.gamma = Checks.real("gamma", gamma, 1, 4);
      return this;
    }

    /** Sets the lowest backlight, 0.001 to 1. Zero is refused because it may blank the panel. */
    public Builder minimumBacklight(double minimum) {
      this.minimumBacklight = Checks.real("the minimum backlight", minimum, 0.001, 1);
      return this;
    }

    /** Sets the number of backlight steps above zero, or 0 for a continuous backlight. */
    public Builder steps(int steps) {
      this.steps = Checks.range("the number of steps", steps, 0, 1_000_000);
      return this;
    }

    /** Sets the exponent from backlight to light, 0.2 to 5. Ruggiero et al. measured 0.86. */
    public Builder responseExponent(double exponent) {
      this.responseExponent = Checks.real("the response exponent", exponent, 0.2, 5);
      return this;
    }

    /** Sets the table of the panel's light, which then replaces the exponent; null for none. */
    public Builder response(@Nullable BrightnessResponse response) {
      this.response = response;
      return this;
    }

    /** Sets the fastest changes that the display can follow without flicker. */
    public Builder limits(DisplayLimits limits) {
      this.limits = limits;
      return this;
    }

    /** Sets the display's power by its backlight. */
    public Builder power(PowerModel power) {
      this.power = power;
      return this;
    }

    /** Sets the extra power in milliwatts that brightening the pixels takes. */
    public Builder compensationMilliwatts(double milliwatts) {
      this.compensationMilliwatts = Checks.real("the compensation's power", milliwatts, 0, 1e9);
      return this;
    }

    /** Returns the profile. */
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

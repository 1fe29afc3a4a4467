package org.greenmetadata.player;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.greenmetadata.display.BrightnessResponse;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.internal.Checks;
import org.jspecify.annotations.Nullable;

/**
 * Describes the screen that a {@link DimmingController} drives: a backlight with whole-numbered
 * brightness settings, and a player that applies a gain to the pixels. Unless the builder says
 * otherwise, both follow at once and the gain is continuous. Immutable.
 */
public final class Screen {
  /** How fast a system moves the backlight to a new setting. */
  @FunctionalInterface
  public interface Ramp {
    /**
     * Returns how long the system takes to move the backlight from one setting to another.
     *
     * @param from a share of the maximum setting, 0 to 1
     * @param to a share of the maximum setting, 0 to 1
     * @return the time in seconds
     */
    double seconds(double from, double to);
  }

  final int maximumSetting;
  final int lowestSetting;
  final DisplayProfile profile;

  /** The curves of light by setting that the panel may have, the likeliest first. */
  final List<BrightnessResponse> responses;

  final double baseGain;
  final double gainStep;
  final double maximumGain;
  final boolean takesOffset;
  final boolean locksSlider;
  final long gainDelayMicros;
  final long settingDelayMicros;
  private final @Nullable Ramp ramp;

  private Screen(Builder builder) {
    maximumSetting = builder.maximumSetting;
    lowestSetting = builder.lowestSetting;
    profile = builder.profile;
    boolean profileHasResponse = profile.response().isPresent() || profile.responseExponent() != 1;
    responses =
        profileHasResponse || builder.assumed.isEmpty()
            ? List.of(
                profile
                    .response()
                    .orElseGet(() -> BrightnessResponse.curve(0, profile.responseExponent())))
            : List.copyOf(builder.assumed);
    baseGain = builder.baseGain;
    gainStep = builder.gainStep;
    maximumGain = builder.maximumGain;
    takesOffset = builder.takesOffset;
    locksSlider = builder.locksSlider;
    gainDelayMicros = builder.gainDelayMicros;
    settingDelayMicros = builder.settingDelayMicros;
    ramp = builder.ramp;
  }

  /**
   * Returns a builder for a backlight with the settings 0 to a maximum.
   *
   * @param maximumSetting at least 1; a large number stands for a continuous backlight
   * @return the builder
   * @throws IllegalArgumentException if the maximum is under 1
   */
  public static Builder builder(int maximumSetting) {
    return new Builder(Checks.range("the maximum setting", maximumSetting, 1, Integer.MAX_VALUE));
  }

  /** Returns the panel's likeliest response: the profile's, or else the assumed one. */
  BrightnessResponse response() {
    return responses.get(0);
  }

  /**
   * Returns whether the backlight can make a large change in one go, together with the gain. It
   * cannot if the system fades every change.
   */
  boolean canJump() {
    return ramp == null;
  }

  /** Returns how long the system takes to move the backlight between two settings. */
  long rampMicros(int from, int to) {
    return ramp == null
        ? 0
        : Math.round(
            1e6 * ramp.seconds((double) from / maximumSetting, (double) to / maximumSetting));
  }

  /** Returns whether {@link DimmingStages} are the same for both screens. Delays play no part. */
  boolean hasSameStagesAs(Screen other) {
    return maximumSetting == other.maximumSetting
        && lowestSetting == other.lowestSetting
        && profile.equals(other.profile)
        && responses.equals(other.responses)
        && baseGain == other.baseGain
        && gainStep == other.gainStep
        && maximumGain == other.maximumGain
        && canJump() == other.canJump();
  }

  /** Describes a screen. Not thread-safe. */
  public static final class Builder {
    private final int maximumSetting;
    private final List<BrightnessResponse> assumed = new ArrayList<>();
    private int lowestSetting = 1;
    private DisplayProfile profile = DisplayProfile.DEFAULT;
    private double baseGain = 1;
    private double gainStep;
    private double maximumGain = 255;
    private boolean takesOffset = true;
    private boolean locksSlider;
    private long gainDelayMicros;
    private long settingDelayMicros;
    private @Nullable Ramp ramp;

    private Builder(int maximumSetting) {
      this.maximumSetting = maximumSetting;
    }

    /**
     * Sets the panel's gamma, limits, minimum backlight and response. The profile's number of
     * backlight steps is not used, since this screen's brightness settings are its steps.
     *
     * @param profile the default profile unless this is called
     * @return this builder
     */
    public Builder profile(DisplayProfile profile) {
      this.profile = profile;
      return this;
    }

    /**
     * Sets the panel's assumed curve of light by setting. It is used if the profile has neither a
     * response table nor an exponent other than 1. The screen is dimmed only as far as the
     * picture's luminance stays within 3 % under each of the given curves.
     *
     * @param likeliest the response that the gain is computed for
     * @param others the extremes that the panel may have instead
     * @return this builder
     */
    public Builder assumedResponse(BrightnessResponse likeliest, BrightnessResponse... others) {
      assumed.clear();
      assumed.add(likeliest);
      Collections.addAll(assumed, others);
      return this;
    }

    /**
     * Sets the lowest setting to dim to.
     *
     * @param setting 1 by default; 0 is refused, because it may switch the panel off
     * @return this builder
     * @throws IllegalArgumentException if it is under 1 or above the maximum
     */
    public Builder lowestSetting(int setting) {
      this.lowestSetting = Checks.range("the lowest setting", setting, 1, maximumSetting);
      return this;
    }

    /**
     * Describes a player whose gain is limited, and is shared with the user's own contrast control.
     *
     * @param base the user's own gain, 0 to 255, by which the player multiplies the dimming's gain
     * @param step the smallest change of that product, up to 1, or 0 if it is continuous
     * @param maximum the largest such product, 1 to 255
     * @return this builder
     * @throws IllegalArgumentException if a value is out of range
     */
    public Builder gainRange(double base, double step, double maximum) {
      this.baseGain = Checks.real("the base gain", base, 0, 255);
      this.gainStep = Checks.real("the gain's step", step, 0, 1);
      this.maximumGain = Checks.real("the maximum gain", maximum, 1, 255);
      return this;
    }

    /**
     * Says whether the player can add an offset to the pixels.
     *
     * @param takesOffset true by default; if false, no contrast window is applied, even when the
     *     battery is under {@link Policy#contrastBelow}
     * @return this builder
     */
    public Builder takesOffset(boolean takesOffset) {
      this.takesOffset = takesOffset;
      return this;
    }

    /**
     * Says whether dimming locks the user's brightness slider, as on Android.
     *
     * @param locksSlider false by default; if true, the dimming ends during a pause so that the
     *     slider works
     * @return this builder
     */
    public Builder locksSlider(boolean locksSlider) {
      this.locksSlider = locksSlider;
      return this;
    }

    /**
     * Sets how late the screen follows. The faster of the two changes is held back, so that they
     * reach the viewer together.
     *
     * @param setting from writing a setting until the backlight starts to move, up to a second
     * @param gain from applying a gain until the picture shows it, up to a second
     * @return this builder
     * @throws IllegalArgumentException if a delay is out of range
     */
    public Builder delays(Duration setting, Duration gain) {
      Checks.range("the setting's delay in ms", setting.toMillis(), 0, 1000);
      Checks.range("the gain's delay in ms", gain.toMillis(), 0, 1000);
      this.settingDelayMicros = setting.toNanos() / 1000;
      this.gainDelayMicros = gain.toNanos() / 1000;
      return this;
    }

    /**
     * Says that the system moves the backlight to each new setting gradually. The controller then
     * makes only small steps, even after a seek, and waits for each of the system's ramps to end
     * before the next step.
     *
     * @param ramp how long the system takes
     * @return this builder
     */
    public Builder ramp(Ramp ramp) {
      this.ramp = ramp;
      return this;
    }

    /** {@return the screen} */
    public Screen build() {
      return new Screen(this);
    }
  }
}

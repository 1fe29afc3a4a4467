package org.greenmetadata.player;

import java.time.Duration;
import java.util.Arrays;
import java.util.OptionalInt;
import org.greenmetadata.ContrastWindow;
import org.greenmetadata.DisplayLimits;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.Transfer;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.internal.Checks;
import org.greenmetadata.internal.StepLimit;
import org.greenmetadata.internal.Ticks;
import org.jspecify.annotations.Nullable;

/**
 * Turns Green Metadata into a backlight and a pixel gain for each frame, at the quality that the
 * battery allows. It assumes a display that follows at once; {@link DimmingController} adds what a
 * real screen needs.
 *
 * <pre>{@code
 * PowerOptimizer optimizer = PowerOptimizer.builder().build(timeline);
 * optimizer.setBattery(55);
 * Adjustment adjustment = optimizer.update(presentationTimeMicros); // for each frame
 * }</pre>
 *
 * <p>Whatever the metadata and the battery do, the output keeps both the display's and the stream's
 * limits on flicker; only the first frame and the one after {@link #seek} may jump. Where there is
 * no metadata, the backlight ramps to full. If no quality level reaches the policy's PSNR, the
 * lossless level 0 is used.
 *
 * <p>Thread-safe, but the returned {@link Adjustment} belongs to the thread that updates.
 */
public final class PowerOptimizer {
  private final DisplayProfile display;
  private final Policy policy;
  private final DisplayLimits limits;
  private final int variant;
  private final ClipLevelSource source;
  private final boolean isSdr;
  private final StepLimit clipSteps;
  private final StepLimit boundSteps;

  /** For each clip level, the lowest backlight that the display can set for it. */
  private final double[] backlights = new double[256];

  /** For each clip level, the equal or higher one that its backlight really gives. */
  private final double[] shownClipLevels = new double[256];

  private final Adjustment adjustment = new Adjustment();
  private int batteryTier;

  /**
   * The index of the quality in use. The policy's PSNRs come first, then its contrast tier, and
   * then the fixed levels of {@link #setLevel}.
   */
  private int tier;

  private boolean mayJump = true;
  private long lastMicros;

  /** The presentation time in microseconds before which the output may not change again. */
  private long holdUntil;

  private long lastFramePeriod;
  private int clipLevel = 255;

  /** The pixel value that is shown as black; {@link #upper} is shown as white. */
  private int lower;

  private int upper = 255;

  private PowerOptimizer(Builder builder, LevelChooser chooser, ClipLevelSource source) {
    this.display = builder.display;
    this.policy = builder.policy;
    this.limits = chooser.limits();
    this.variant = chooser.variant();
    this.source = source;
    this.isSdr = builder.transfer == Transfer.SDR;
    this.clipSteps = StepLimit.forClipLevel(limits.variation());
    this.boundSteps = StepLimit.forWindowBound(limits.variation());
    this.batteryTier = policy.tierAt(100);
    this.tier = batteryTier;
    Arrays.setAll(backlights, display::backlightFor);
    Arrays.setAll(shownClipLevels, level -> display.clipLevelAt(backlights[level]));
  }

  /** {@return a builder with the default display and policy, for SDR video} */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * {@return the index of the metadata's variant in use, which is the fastest that the display can
   * follow}
   */
  public int variant() {
    return variant;
  }

  /**
   * {@return the limits that the output keeps, which are the stricter of the display's and the
   * variant's}
   */
  public DisplayLimits limits() {
    return limits;
  }

  /**
   * Sets the battery's charge. Until this is first called, the battery counts as full.
   *
   * @param percent 0 to 100
   * @throws IllegalArgumentException if the charge is out of range
   */
  public synchronized void setBattery(double percent) {
    Checks.real("the battery level", percent, 0, 100);
    batteryTier = policy.tierAfter(batteryTier, percent);
    tier = tier > policy.contrastTier() ? tier : batteryTier;
  }

  /**
   * Follows one quality level, such as a {@code StreamSelector} picks, until {@link
   * #followBattery}.
   *
   * @param level 0, which is lossless, to 15; a level beyond the metadata's last means the last
   * @throws IllegalArgumentException if the level is out of range
   */
  public synchronized void setLevel(int level) {
    tier = policy.contrastTier() + 1 + Checks.range("the level", level, 0, MetadataSet.MAX_LEVELS);
    source.prepare(tier);
  }

  /** Ends {@link #setLevel}, so that the policy and the battery decide again. */
  public synchronized void followBattery() {
    tier = batteryTier;
  }

  /**
   * {@return the PSNR in dB that the policy asks for now} It is empty after {@link #setLevel}, and
   * when the battery is under the policy's {@linkplain Policy#contrastBelow contrast threshold}.
   */
  public synchronized OptionalInt targetPsnr() {
    return tier >= policy.contrastTier()
        ? OptionalInt.empty()
        : OptionalInt.of(policy.psnrs().get(tier));
  }

  /**
   * Weighs the modelled backlight saving against the power that brightening the pixels takes, over
   * the whole timeline at the present quality.
   *
   * @return whether dimming saves power; if not, play without the optimizer
   * @throws IllegalStateException for a live feed, whose future is unknown
   */
  public synchronized boolean paysOff() {
    if (!(source instanceof ClipLevelLookAhead timeline)) {
      throw new IllegalStateException("a live feed has no timeline to weigh");
    }
    return isSdr
        && display.paysOff(
            timeline.mean(tier, level -> display.power().milliwatts(backlights[level])));
  }

  /**
   * Takes the next sample of a live feed.
   *
   * @param sample given before {@link #update} is called for its frame
   * @throws IllegalArgumentException if the sample does not have one set for each variant
   * @throws IllegalStateException if this optimizer was built from a timeline
   */
  public synchronized void offer(Sample sample) {
    if (!(source instanceof LiveClipLevels live)) {
      throw new IllegalStateException("this optimizer plays a timeline, not a live feed");
    }
    live.offer(sample);
  }

  /** Lets the next update jump straight to its value. */
  public synchronized void seek() {
    mayJump = true;
  }

  /**
   * Makes the next update start from the full backlight instead of jumping. For metadata that
   * arrives when playback has already begun undimmed.
   */
  public synchronized void startFromFullBacklight() {
    mayJump = false;
    clipLevel = 255;
    lower = 0;
    upper = 255;
    lastMicros = Long.MIN_VALUE / 2;
    holdUntil = lastMicros;
  }

  /**
   * Makes the next update continue from another optimizer's output instead of jumping. Use it when
   * the timeline or the display changes during playback.
   *
   * @param earlier the optimizer that this one replaces, on the same clock. No other thread may use
   *     it during the call.
   */
  public synchronized void continueFrom(PowerOptimizer earlier) {
    mayJump = earlier.mayJump;
    clipLevel = earlier.clipLevel;
    lower = earlier.lower;
    upper = earlier.upper;
    lastMicros = earlier.lastMicros;
    holdUntil = earlier.holdUntil;
    batteryTier = Math.min(earlier.batteryTier, policy.contrastTier());
    tier = tier > policy.contrastTier() ? tier : batteryTier;
    source.reportFramePeriod(earlier.lastFramePeriod);
    lastFramePeriod = earlier.lastFramePeriod;
  }

  /**
   * Computes the adjustment for a frame. Call it once for each frame shown. It does not allocate.
   *
   * @param micros the frame's presentation time in microseconds on the metadata's clock
   * @return the backlight, gain and offset, in an object that the next update overwrites
   */
  public synchronized Adjustment update(long micros) {
    if (!isSdr) {
      return adjustment;
    }
    long lookUpMicros = micros + Ticks.ROUNDING_MICROS;
    if (!mayJump && micros > lastMicros) {
      lastFramePeriod = micros - lastMicros;
      source.reportFramePeriod(lastFramePeriod);
    } else if (!mayJump && micros < lastMicros) {
      // The time went back without a seek. The rest of the current hold must still pass.
      holdUntil -= lastMicros - micros;
    }
    lastMicros = micros;
    if (mayJump || lookUpMicros >= holdUntil) {
      step(micros, lookUpMicros);
    }
    // The display's nearest backlight may be brighter than asked for, so the gain is for that one.
    double gain = clipLevel / shownClipLevels[clipLevel] * 255 / (upper - lower);
    return adjustment.set(backlights[clipLevel], gain, lower == 0 ? 0 : -gain * lower / 255);
  }

  /** Returns the tier that the battery or {@link #setLevel} has picked. */
  synchronized int tier() {
    return tier;
  }

  /** Returns the clip levels that the timeline's frames need in a tier. Not for a live feed. */
  synchronized RunLengthCurve clipLevels(int wantedTier) {
    return ((ClipLevelLookAhead) source).clipLevels(wantedTier);
  }

  /**
   * Combines a real screen's backlight and gain with the last update's contrast window. If the
   * screen is dimmed less than this optimizer would dim it, the window is weakened in proportion.
   */
  synchronized Adjustment withWindow(double backlight, double gain) {
    double fullGain = 255 / shownClipLevels[clipLevel];
    double share = fullGain <= 1 ? 0 : Math.min(1, Math.log(gain) / Math.log(fullGain));
    double stretched = gain * Math.pow((double) clipLevel / (upper - lower), share);
    return new Adjustment()
        .set(backlight, stretched, lower * share == 0 ? 0 : -stretched * lower * share / 255);
  }

  private void step(long micros, long lookUpMicros) {
    int goal = source.clipLevel(tier, lookUpMicros, false);
    ContrastWindow window = tier == policy.contrastTier() ? source.window(lookUpMicros) : null;
    if (mayJump || goal != clipLevel || !windowIs(window)) {
      goal = source.clipLevel(tier, lookUpMicros, true);
    }
    int nextClipLevel = mayJump ? goal : clipSteps.toward(clipLevel, goal);
    int nextUpper = upperFor(window, nextClipLevel);
    int nextLower = lowerFor(window, nextClipLevel);
    if (!mayJump) {
      nextUpper = boundSteps.toward(upper, nextUpper);
      nextLower = boundSteps.toward(lower, Math.min(nextLower, nextUpper - nextClipLevel));
    }
    if (mayJump || nextClipLevel != clipLevel || nextLower != lower || nextUpper != upper) {
      holdUntil = micros + 1000L * limits.intervalMillis();
    }
    clipLevel = nextClipLevel;
    lower = nextLower;
    upper = nextUpper;
    mayJump = false;
  }

  private boolean windowIs(@Nullable ContrastWindow window) {
    return lower == lowerFor(window, clipLevel) && upper == upperFor(window, clipLevel);
  }

  /**
   * Returns the window's upper bound, raised until the window is as wide as the clip level. A null
   * window means the range from 0 to the clip level.
   */
  private static int upperFor(@Nullable ContrastWindow window, int clipLevel) {
    return window == null
        ? clipLevel
        : Math.min(255, Math.max(window.upper(), window.lower() + clipLevel));
  }

  private static int lowerFor(@Nullable ContrastWindow window, int clipLevel) {
    return window == null ? 0 : Math.min(window.lower(), upperFor(window, clipLevel) - clipLevel);
  }

  /** Configures a {@link PowerOptimizer}. Not thread-safe. */
  public static final class Builder {
    private DisplayProfile display = DisplayProfile.DEFAULT;
    private Policy policy = Policy.DEFAULT;
    private Transfer transfer = Transfer.SDR;
    private Duration liveTimeout = Duration.ofSeconds(6);

    private Builder() {}

    /**
     * Sets the display.
     *
     * @param display {@link DisplayProfile#DEFAULT} unless this is called
     * @return this builder
     */
    public Builder display(DisplayProfile display) {
      this.display = display;
      return this;
    }

    /**
     * Sets the user's policy.
     *
     * @param policy {@link Policy#DEFAULT} unless this is called
     * @return this builder
     */
    public Builder policy(Policy policy) {
      this.policy = policy;
      return this;
    }

    /**
     * Sets the video's transfer function, as the decoder reports it. HDR is left undimmed.
     *
     * @param transfer {@link Transfer#SDR} unless this is called
     * @return this builder
     */
    public Builder transfer(Transfer transfer) {
      this.transfer = transfer;
      return this;
    }

    /**
     * Sets how long a live sample holds before the feed counts as stopped and the backlight ramps
     * to full. Make it long for samples from an MP4 track, which does not repeat them.
     *
     * @param timeout 1 ms to a day; 6 s by default
     * @return this builder
     * @throws IllegalArgumentException if the timeout is out of range
     */
    public Builder liveTimeout(Duration timeout) {
      Checks.range("the timeout in ms", timeout.toMillis(), 1, 86_400_000);
      this.liveTimeout = timeout;
      return this;
    }

    /**
     * Builds an optimizer for a video whose metadata is known in advance.
     *
     * @param timeline the video's metadata
     * @return an optimizer that looks ahead, so that every frame gets the policy's PSNR
     */
    public PowerOptimizer build(Timeline timeline) {
      LevelChooser chooser = new LevelChooser(timeline.format(), display.limits(), policy);
      return new PowerOptimizer(this, chooser, new ClipLevelLookAhead(timeline, chooser));
    }

    /**
     * Builds an optimizer for a live feed.
     *
     * @param format the feed's timescale, variants and targets
     * @return an optimizer that takes its samples from {@link PowerOptimizer#offer}
     */
    public PowerOptimizer buildLive(MetadataFormat format) {
      LevelChooser chooser = new LevelChooser(format, display.limits(), policy);
      return new PowerOptimizer(
          this, chooser, new LiveClipLevels(format, chooser, liveTimeout.toMillis() * 1000));
    }
  }
}

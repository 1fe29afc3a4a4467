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
 * Gives the backlight and pixel gain for each frame, at the quality that the battery allows.
 *
 * <pre>{@code
 * PowerOptimizer optimizer = PowerOptimizer.builder().build(timeline);
 * optimizer.setBattery(55);
 * Adjustment adjustment = optimizer.update(presentationTimeMicros); // for each frame
 * }</pre>
 *
 * <p>Whatever the metadata and the battery do, the output keeps both the display's and the stream's
 * limits; only the first frame and the one after {@link #seek} may jump. Where there is no metadata
 * it ramps to full backlight. If no level is good enough it uses level 0.
 *
 * <p>Thread-safe, but the returned {@link Adjustment} belongs to the thread that updates.
 */
public final class PowerOptimizer {
  private final DisplayProfile display;
  private final Policy policy;
  private final DisplayLimits limits;
  private final int variant;
  private final Goals goals;
  private final boolean dims;
  private final StepLimit clipSteps;
  private final StepLimit boundSteps;
  private final double[] backlights = new double[256];
  private final double[] shownClipLevels = new double[256];
  private final Adjustment adjustment = new Adjustment();
  private int batteryTier;

  /** The battery's tier, or past the policy's tiers that of a set level. */
  private int tier;

  private boolean jump = true;
  private long lastMicros;
  private long holdUntil;
  private long lastFramePeriod;
  private int clipLevel = 255;
  private int lower;
  private int upper = 255;

  private PowerOptimizer(Builder builder, LevelChooser chooser, Goals goals) {
    this.display = builder.display;
    this.policy = builder.policy;
    this.limits = chooser.limits();
    this.variant = chooser.variant();
    this.goals = goals;
    this.dims = builder.transfer == Transfer.SDR;
    this.clipSteps = StepLimit.forClipLevel(limits.variation());
    this.boundSteps = StepLimit.forWindowBound(limits.variation());
    this.batteryTier = policy.tierAt(100);
    this.tier = batteryTier;
    Arrays.setAll(backlights, display::backlightFor);
    Arrays.setAll(shownClipLevels, level -> display.clipLevelAt(backlights[level]));
  }

  /** Returns a builder with the default display and policy, for SDR video. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns the index of the variant in use: the fastest that the display can follow. */
  public int variant() {
    return variant;
  }

  /** Returns the limits that the output keeps: the stricter of the display's and the variant's. */
  public DisplayLimits limits() {
    return limits;
  }

  /** Sets the battery level, 0 to 100 %. Until it is first set, the battery counts as full. */
  public synchronized void setBattery(double percent) {
    Checks.real("the battery level", percent, 0, 100);
    batteryTier = policy.tierAfter(batteryTier, percent);
    tier = tier > policy.contrastTier() ? tier : batteryTier;
  }

  /**
   * Follows one level, as a {@code StreamSelector} picks it, until {@link #followBattery}. A level
   * beyond the last means the last.
   */
  public synchronized void setLevel(int level) {
    tier = policy.contrastTier() + 1 + Checks.range("the level", level, 0, MetadataSet.MAX_LEVELS);
    goals.prepare(tier);
  }

  /** Ends {@link #setLevel}, so that the policy and the battery decide again. */
  public synchronized void followBattery() {
    tier = batteryTier;
  }

  /**
   * Returns the PSNR in dB that the policy asks for now; nothing in the contrast tier or at a set
   * level.
   */
  public synchronized OptionalInt targetPsnr() {
    return tier >= policy.contrastTier()
        ? OptionalInt.empty()
        : OptionalInt.of(policy.psnrs().get(tier));
  }

  /**
   * Returns whether, over the whole timeline at the present battery level, the modelled saving
   * outweighs the cost of brightening the pixels. If not, play without the optimizer.
   *
   * @throws IllegalStateException for a live feed, whose future is unknown
   */
  public synchronized boolean paysOff() {
    if (!(goals instanceof TimelineGoals timeline)) {
      throw new IllegalStateException("a live feed has no timeline to weigh");
    }
    return dims
        && display.paysOff(
            timeline.mean(tier, level -> display.power().milliwatts(backlights[level])));
  }

  /**
   * Takes the next sample of a live feed, at or before its frame.
   *
   * @throws IllegalStateException if this optimizer was built from a timeline
   */
  public synchronized void offer(Sample sample) {
    if (!(goals instanceof LiveGoals live)) {
      throw new IllegalStateException("this optimizer plays a timeline, not a live feed");
    }
    live.offer(sample);
  }

  /** Lets the next update jump straight to its value. */
  public synchronized void seek() {
    jump = true;
  }

  /**
   * Makes the next update start from the full backlight instead of jumping. For metadata that
   * arrives when playback has already begun undimmed.
   */
  public synchronized void startFromFullBacklight() {
    jump = false;
    clipLevel = 255;
    lower = 0;
    upper = 255;
    lastMicros = Long.MIN_VALUE / 2;
    holdUntil = lastMicros;
  }

  /**
   * Makes the next update go on from another optimizer's output instead of jumping. For a new
   * timeline or display in mid-play, on the same clock. The other must not be in use meanwhile.
   */
  public synchronized void continueFrom(PowerOptimizer earlier) {
    jump = earlier.jump;
    clipLevel = earlier.clipLevel;
    lower = earlier.lower;
    upper = earlier.upper;
    lastMicros = earlier.lastMicros;
    holdUntil = earlier.holdUntil;
    batteryTier = Math.min(earlier.batteryTier, policy.contrastTier());
    tier = tier > policy.contrastTier() ? tier : batteryTier;
    goals.sawFramePeriod(earlier.lastFramePeriod);
    lastFramePeriod = earlier.lastFramePeriod;
  }

  /**
   * Returns the adjustment for a frame. Call it once for each frame shown, with the frame's
   * presentation time in microseconds on the metadata's clock. It does not allocate.
   */
  public synchronized Adjustment update(long micros) {
    if (!dims) {
      return adjustment;
    }
    long now = micros + Ticks.ROUNDING_MICROS;
    if (!jump && micros > lastMicros) {
      lastFramePeriod = micros - lastMicros;
      goals.sawFramePeriod(lastFramePeriod);
    } else if (!jump && micros < lastMicros) {
      // The clock restarted; what was left of the hold still has to pass.
      holdUntil -= lastMicros - micros;
    }
    lastMicros = micros;
    if (jump || now >= holdUntil) {
      step(micros, now);
    }
    // The display may be brighter than asked for, so the gain comes from what it really gives.
    double gain = clipLevel / shownClipLevels[clipLevel] * 255 / (upper - lower);
    return adjustment.set(backlights[clipLevel], gain, lower == 0 ? 0 : -gain * lower / 255);
  }

  /** Returns the tier that the battery or {@link #setLevel} has picked. */
  synchronized int tier() {
    return tier;
  }

  /** Returns the clip levels that the timeline's frames need in a tier. Not for a live feed. */
  synchronized Runs clipLevels(int wantedTier) {
    return ((TimelineGoals) goals).clipLevels(wantedTier);
  }

  /**
   * Returns an adjustment that undoes a backlight with a gain, and adds the last update's contrast
   * window. The window fades out as the gain falls short of the one that the window was made for.
   */
  synchronized Adjustment withWindow(double backlight, double gain) {
    double fullGain = 255 / shownClipLevels[clipLevel];
    double share = fullGain <= 1 ? 0 : Math.min(1, Math.log(gain) / Math.log(fullGain));
    double stretched = gain * Math.pow((double) clipLevel / (upper - lower), share);
    return new Adjustment()
        .set(backlight, stretched, lower * share == 0 ? 0 : -stretched * lower * share / 255);
  }

  private void step(long micros, long now) {
    int goal = goals.clipLevel(tier, now, false);
    ContrastWindow window = tier == policy.contrastTier() ? goals.window(now) : null;
    if (jump || goal != clipLevel || !windowIs(window)) {
      goal = goals.clipLevel(tier, now, true);
    }
    int nextClipLevel = jump ? goal : clipSteps.toward(clipLevel, goal);
    int nextUpper = upperFor(window, nextClipLevel);
    int nextLower = lowerFor(window, nextClipLevel);
    if (!jump) {
      nextUpper = boundSteps.toward(upper, nextUpper);
      nextLower = boundSteps.toward(lower, Math.min(nextLower, nextUpper - nextClipLevel));
    }
    if (jump || nextClipLevel != clipLevel || nextLower != lower || nextUpper != upper) {
      holdUntil = micros + 1000L * limits.intervalMillis();
    }
    clipLevel = nextClipLevel;
    lower = nextLower;
    upper = nextUpper;
    jump = false;
  }

  private boolean windowIs(@Nullable ContrastWindow window) {
    return lower == lowerFor(window, clipLevel) && upper == upperFor(window, clipLevel);
  }

  /** A window is widened to the clip level; without one it is (0, clip level). */
  private static int upperFor(@Nullable ContrastWindow window, int clipLevel) {
    return window == null
        ? clipLevel
        : Math.min(255, Math.max(window.upper(), window.lower() + clipLevel));
  }

  private static int lowerFor(@Nullable ContrastWindow window, int clipLevel) {
    return window == null ? 0 : Math.min(window.lower(), upperFor(window, clipLevel) - clipLevel);
  }

  /** Sets up an optimizer. Not thread-safe. */
  public static final class Builder {
    private DisplayProfile display = DisplayProfile.DEFAULT;
    private Policy policy = Policy.DEFAULT;
    private Transfer transfer = Transfer.SDR;
    private Duration liveTimeout = Duration.ofSeconds(6);

    private Builder() {}

    /** Sets the display. */
    public Builder display(DisplayProfile display) {
      this.display = display;
      return this;
    }

    /** Sets the user's policy. */
    public Builder policy(Policy policy) {
      this.policy = policy;
      return this;
    }

    /** Sets the video's transfer function, as the decoder reports it. HDR is left undimmed. */
    public Builder transfer(Transfer transfer) {
      this.transfer = transfer;
      return this;
    }

    /**
     * Sets how long a live sample holds before the feed counts as stopped; 6 s by default. Make it
     * long for samples from an MP4 track, which does not repeat them.
     */
    public Builder liveTimeout(Duration timeout) {
      Checks.range("the timeout in ms", timeout.toMillis(), 1, 86_400_000);
      this.liveTimeout = timeout;
      return this;
    }

    /** Returns an optimizer that looks ahead, so that every frame gets the policy's PSNR. */
    public PowerOptimizer build(Timeline timeline) {
      LevelChooser chooser = new LevelChooser(timeline.format(), display.limits(), policy);
      return new PowerOptimizer(this, chooser, new TimelineGoals(timeline, chooser));
    }

    /** Returns an optimizer that takes its samples from {@link PowerOptimizer#offer}. */
    public PowerOptimizer buildLive(MetadataFormat format) {
      LevelChooser chooser = new LevelChooser(format, display.limits(), policy);
      return new PowerOptimizer(
          this, chooser, new LiveGoals(format, chooser, liveTimeout.toMillis() * 1000));
    }
  }
}

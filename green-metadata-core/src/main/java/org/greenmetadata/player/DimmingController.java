package org.greenmetadata.player;

import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.Checks;
import org.jspecify.annotations.Nullable;

/**
 * Decides what a player does to a real screen: which brightness setting it writes, which gain it
 * gives the pixels, and why it does not dim. The player reports events, calls {@link #decide} and
 * applies the {@link Decision}. The controller has no clock and does no input or output.
 *
 * <pre>{@code
 * DimmingController controller = new DimmingController(Screen.builder(255).build(), Policy.DEFAULT);
 * controller.setUserSetting(200);
 * controller.setBattery(55, true);
 * controller.setTimeline(timeline);
 *
 * controller.frame(presentationMicros, nowMicros); // for each frame
 * Decision decision = controller.decide(nowMicros); // after any event, and at nextDecisionMicros()
 * decision.newSetting().ifPresent(backlight::write);
 * pixels.apply(decision.adjustment());
 * }</pre>
 *
 * <p>A {@link PowerOptimizer} picks the quality that the battery allows. This class keeps the
 * luminance of every pixel that does not clip within 3 % of what the user's brightness would give.
 * It moves in steps that are too small to see, and starts each ramp early enough for the screen. It
 * dims no further where the panel's steps are too coarse, or its response too uncertain, to hold
 * the 3 %. If a frame needs more backlight at once, as after a seek, the backlight jumps; where the
 * system ramps every change, it rises by one step with each refresh.
 *
 * <p>Every {@code nowMicros} is a time in microseconds on one steady clock of the caller's, such as
 * {@code System.nanoTime() / 1000}. Not thread-safe.
 */
public final class DimmingController {
  private final PlaybackPosition position = new PlaybackPosition();
  private final QualityChoice quality;
  private final ScreenOutput output;
  private final StepTimer timer = new StepTimer();
  private boolean discharging;
  private boolean focused = true;
  private @Nullable Reason obstacle;

  /**
   * Creates a controller. It does not dim until it knows the user's setting, the battery, a
   * timeline and a frame.
   *
   * @param screen the backlight and the pixel gain that the player controls
   * @param policy the quality that the user wants at each battery level
   */
  public DimmingController(Screen screen, Policy policy) {
    quality = new QualityChoice(screen, policy);
    output = new ScreenOutput(screen);
  }

  /**
   * Replaces the screen's description, as when its delays or the range of its gain have changed.
   *
   * @param screen with the same maximum setting, profile and use of an offset as before
   * @throws IllegalArgumentException if the maximum setting differs from the earlier one
   */
  public void setScreen(Screen screen) {
    int maximum = output.screen().maximumSetting;
    Checks.range("the maximum setting", screen.maximumSetting, maximum, maximum);
    output.setScreen(screen);
  }

  /**
   * Sets the metadata of the video that plays. A player that receives metadata in pieces may
   * replace the timeline at any time; each should reach some seconds beyond the current frame.
   *
   * @param timeline on the clock of the frames, or null if there is none
   */
  public void setTimeline(@Nullable Timeline timeline) {
    quality.setTimeline(timeline);
    output.setVariation(quality.limits().variation());
  }

  /**
   * Reports the battery.
   *
   * @param percent its charge, 0 to 100
   * @param discharging whether the device runs on it; nothing is dimmed otherwise
   * @throws IllegalArgumentException if the charge is out of range
   */
  public void setBattery(double percent, boolean discharging) {
    quality.setBattery(Checks.real("the battery level", percent, 0, 100));
    this.discharging = discharging;
  }

  /**
   * Follows one quality level, whatever the battery says, until {@link #followBattery}.
   *
   * @param level 0, which is lossless, to 15; a level beyond the metadata's last means the last
   * @throws IllegalArgumentException if the level is out of range
   */
  public void setLevel(int level) {
    quality.setLevel(OptionalInt.of(Checks.range("the level", level, 0, MetadataSet.MAX_LEVELS)));
  }

  /** Ends {@link #setLevel}, so that the policy and the battery decide again. */
  public void followBattery() {
    quality.setLevel(OptionalInt.empty());
  }

  /**
   * Reports the playback speed.
   *
   * @param speed 1 for the normal one, 0.001 to 1000
   * @throws IllegalArgumentException if it is out of range
   */
  public void setSpeed(double speed) {
    position.setSpeed(Checks.real("the speed", speed, 0.001, 1000));
  }

  /**
   * Reports a pause or its end.
   *
   * @param paused whether the video stands still
   */
  public void setPaused(boolean paused) {
    position.setPaused(paused);
  }

  /**
   * Reports the window's focus. Only a focused window is dimmed.
   *
   * @param focused whether the video's window has the focus; true until this is called
   */
  public void setFocused(boolean focused) {
    this.focused = focused;
  }

  /**
   * Reports a reason not to dim that only the player knows. {@link Reason#SWITCHED_OFF} also lets
   * the controller try again after {@link Reason#BRIGHTNESS_CONTESTED}.
   *
   * @param obstacle the reason, or null when none is left
   */
  public void setObstacle(@Nullable Reason obstacle) {
    this.obstacle = obstacle;
    if (obstacle == Reason.SWITCHED_OFF) {
      output.clearContested();
    }
  }

  /**
   * Reports the brightness that the user has set. Call it before the dimming starts. Call it later
   * only while the screen is undimmed, or if the system keeps the user's setting apart from the
   * dimmed one.
   *
   * <p>After idling, a desktop may restore one of the player's dimmed settings as if it were the
   * user's. The controller recognises that, and its next decision writes the user's true setting.
   *
   * @param setting 0 to the screen's maximum
   * @throws IllegalArgumentException if the setting is out of range
   */
  public void setUserSetting(int setting) {
    output.setUserSetting(checked(setting));
  }

  /**
   * Reports the setting that the panel has, on a system where brightness keys and the desktop write
   * the same setting as the player. Call it before each decision, and about every 50 ms while the
   * screen is dimmed. The controller distinguishes the user's changes from a desktop that rounds,
   * repeats or overrides the player's settings.
   *
   * @param setting 0 to the screen's maximum
   * @param nowMicros when the setting was read
   * @throws IllegalArgumentException if the setting is out of range
   */
  public void readBack(int setting, long nowMicros) {
    output.readBack(checked(setting), nowMicros);
  }

  /**
   * Reports that the last decision's setting could not be written. The next decisions have a gain
   * of 1, and ask for the user's setting until a write succeeds.
   *
   * @param nowMicros when the write failed
   */
  public void settingRefused(long nowMicros) {
    output.settingRefused(nowMicros);
  }

  /** Reports that the next frame will not follow from the last, as after a seek. */
  public void seek() {
    position.seek();
    quality.seek();
  }

  /**
   * Reports a frame that is about to be shown.
   *
   * @param presentationMicros its time on the timeline's clock
   * @param nowMicros the present time
   */
  public void frame(long presentationMicros, long nowMicros) {
    position.onFrame(presentationMicros, nowMicros);
    timer.onFrame();
  }

  /** {@return the user's own setting, with the changes that {@link #readBack} has shown} */
  public int userSetting() {
    return output.userSetting();
  }

  /**
   * {@return the PSNR in dB that the policy asks for now} It is empty without a timeline, after
   * {@link #setLevel}, and when the battery is under the policy's {@linkplain Policy#contrastBelow
   * contrast threshold}.
   */
  public OptionalInt targetPsnr() {
    return quality.targetPsnr();
  }

  /** {@return why the screen may not be dimmed, judged by the events so far; empty if it may} */
  public Optional<Reason> reason() {
    return reasons().findFirst();
  }

  /**
   * Decides the next step. The player must apply the result, or call {@link #settingRefused}.
   *
   * @param nowMicros the present time
   * @return the setting and the gain to apply now
   */
  public Decision decide(long nowMicros) {
    output.advance(nowMicros);
    Reason reason = reason().orElse(null);
    long next = output.isRecovering() ? Long.MAX_VALUE : stepIfDue(reason == null, nowMicros);
    return output.decision(reason, nowMicros, next);
  }

  /**
   * Moves to another stage if a step is due. A stage is a brightness setting with the gain that
   * makes up for it; stage 0 is undimmed, and higher ones are dimmer. Returns when to try again if
   * no event comes first, or {@link Long#MAX_VALUE} for never.
   */
  private long stepIfDue(boolean mayDim, long now) {
    Screen screen = output.screen();
    DimmingStages stages = output.stages();
    long interval =
        Math.max(StepTimer.LEAST_INTERVAL_MICROS, 1000L * quality.limits().intervalMillis());
    RampPlanner planner = new RampPlanner(screen, stages, position, interval, now);
    int stage = output.stage();
    int dimmest =
        reasons().anyMatch(Reason::isUrgent) ? 0 : quality.dimmestStageForNow(planner, stage);
    if (stage > dimmest) {
      if (screen.canJump() || timer.allowsUrgentStep(now)) {
        stepTo(screen.canJump() ? dimmest : stages.brighter(stage), now);
      }
      return timer.nextUrgentStepAt();
    }
    if (stage == 0 && !mayDim) {
      return Long.MAX_VALUE;
    }
    if (!output.isHoldingWrites(now) && timer.allowsStep(position, interval, now)) {
      int next = mayDim ? planner.next(stage, quality.clipLevels()) : stages.brighter(stage);
      quality.stepWindow(position.frameMedia());
      if (!stepTo(next, now)) {
        // No step is needed now. Without an event, only running playback can call for one.
        boolean stopped = position.isPaused() || position.isSeeking();
        return stopped ? Long.MAX_VALUE : Math.max(position.stillFrom(), now + interval);
      }
    }
    return timer.nextStillStepAt(position, interval, now);
  }

  /** Moves to a stage, and returns whether the setting, the gain or the offset changes. */
  private boolean stepTo(int stage, long now) {
    DimmingStages stages = output.stages();
    long ramp = output.screen().rampMicros(stages.setting(output.stage()), stages.setting(stage));
    double backlight = stage == 0 ? 1 : (double) stages.setting(stage) / stages.setting(0);
    boolean changes = output.moveTo(stage, quality.adjustment(backlight, stages.gain(stage)), now);
    if (changes) {
      timer.stepped(position, ramp, now);
    }
    return changes;
  }

  /** Returns all the reasons not to dim that hold now. The one to show the user comes first. */
  private Stream<Reason> reasons() {
    return Stream.of(
            obstacle,
            position.hasFrame() ? null : Reason.NO_VIDEO,
            quality.covers(position.frameMedia()) ? null : Reason.NO_METADATA,
            discharging ? null : Reason.ON_MAINS,
            focused ? null : Reason.NOT_FOCUSED,
            position.isPaused() && output.screen().locksSlider ? Reason.PAUSED : null,
            output.obstacle())
        .filter(Objects::nonNull);
  }

  private int checked(int setting) {
    return Checks.range("the setting", setting, 0, output.screen().maximumSetting);
  }
}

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
 * gives the pixels, and why it does not dim. Events go in and a {@link Decision} comes out. It has
 * no clock and does no input or output.
 *
 * <pre>{@code
 * DimmingController controller = new DimmingController(Screen.builder(255).build(), Policy.DEFAULT);
 * controller.setUserSetting(200);
 * controller.setBattery(55, true);
 * controller.setTimeline(timeline);
 *
 * controller.frame(presentationMicros, nowMicros); // for each frame
 * Decision decision = controller.decide(nowMicros); // after any event, and when it asks to be
 * decision.newSetting().ifPresent(backlight::write);
 * pixels.apply(decision.adjustment());
 * }</pre>
 *
 * <p>A {@link PowerOptimizer} picks the quality that the battery allows. This class keeps the light
 * of all values under the clip level within 3 % of what the user has set. It moves in steps that
 * are too small to see, starts each ramp early enough for the screen, and stops where the screen's
 * steps or its response would show. If a frame needs more backlight at once, as after a seek, it
 * jumps where the screen can, and else takes one step with each refresh.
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
   * Makes a controller. It dims nothing until it knows the user's setting, the battery, a timeline
   * and a frame.
   *
   * @param screen what it drives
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
   * @throws IllegalArgumentException if the maximum setting is another
   */
  public void setScreen(Screen screen) {
    int maximum = output.screen().maximumSetting;
    Checks.range("the maximum setting", screen.maximumSetting, maximum, maximum);
    output.setScreen(screen);
  }

  /**
   * Sets the metadata of the video that plays. A player that gets it in pieces may set a later
   * piece at any time, which should reach some seconds ahead.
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
   * Reports the window's focus.
   *
   * @param focused whether the video's window has it, which is assumed at first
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
      output.forgetContest();
    }
  }

  /**
   * Reports the brightness that the user has set. Call it before the dimming starts, and later only
   * if the system keeps that setting apart from the dimmed one, or while nothing is dimmed. If it
   * is a dimmed setting that the desktop has put back after idling, the next decision writes the
   * user's own.
   *
   * @param setting 0 to the screen's maximum
   * @throws IllegalArgumentException if it is out of range
   */
  public void setUserSetting(int setting) {
    output.setUserSetting(checked(setting));
  }

  /**
   * Reports the setting that the panel has, on a system where keys and the desktop write the same
   * setting as the player. Call it before each decision, and about every 50 ms while the screen is
   * dimmed. The controller tells the user's changes from a desktop's echoes and answers.
   *
   * @param setting 0 to the screen's maximum
   * @param nowMicros when it was read
   * @throws IllegalArgumentException if it is out of range
   */
  public void readBack(int setting, long nowMicros) {
    output.readBack(checked(setting), nowMicros);
  }

  /**
   * Reports that the last decision's setting could not be written. The next decisions drop the
   * gain, and ask for the user's setting until it is taken.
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
    position.frame(presentationMicros, nowMicros);
    timer.frame();
  }

  /** {@return the user's own setting, with the changes that {@link #readBack} has shown} */
  public int userSetting() {
    return output.userSetting();
  }

  /**
   * {@return the PSNR in dB that the policy asks for now} It is empty without a timeline, in the
   * contrast tier and at a set level.
   */
  public OptionalInt targetPsnr() {
    return quality.targetPsnr();
  }

  /** {@return the reason that the next decision will give, by the events so far} */
  public Optional<Reason> reason() {
    return reasons().findFirst();
  }

  /**
   * Decides. The player must apply the result, or report that its setting was refused.
   *
   * @param nowMicros the present time
   * @return what to do now
   */
  public Decision decide(long nowMicros) {
    output.advance(nowMicros);
    Reason reason = reason().orElse(null);
    long next = output.isRecovering() ? Long.MAX_VALUE : move(reason == null, nowMicros);
    return output.decision(reason, nowMicros, next);
  }

  /** Takes a step if one is due, and returns when to try the next without an event. */
  private long move(boolean mayDim, long now) {
    Screen screen = output.screen();
    DimmingStages stages = output.stages();
    long interval =
        Math.max(StepTimer.LEAST_INTERVAL_MICROS, 1000L * quality.limits().intervalMillis());
    RampPlanner planner = new RampPlanner(screen, stages, position, interval, now);
    int stage = output.stage();
    int dimmest =
        reasons().anyMatch(Reason::isUrgent) ? 0 : quality.dimmestStageForNow(planner, stage);
    if (stage > dimmest) {
      if (screen.canJump() || timer.allowsHurriedStep(now)) {
        stepTo(screen.canJump() ? dimmest : stages.brighter(stage), now);
      }
      return timer.nextHurriedStepAt();
    }
    if (stage == 0 && !mayDim) {
      return Long.MAX_VALUE;
    }
    if (!output.isSilent(now) && timer.allowsStep(position, interval, now)) {
      int next = mayDim ? planner.next(stage, quality.clipLevels()) : stages.brighter(stage);
      quality.stepWindow(position.frameMedia());
      if (!stepTo(next, now)) {
        boolean stands = position.isPaused() || position.isSeeking();
        return stands ? Long.MAX_VALUE : Math.max(position.stillFrom(), now + interval);
      }
    }
    return timer.nextStillStepAt(position, interval, now);
  }

  /** Returns whether anything changes. */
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

  /** Returns all the reasons that hold, the one to tell the user first. */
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

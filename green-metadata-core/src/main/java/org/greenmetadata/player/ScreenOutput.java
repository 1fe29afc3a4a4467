package org.greenmetadata.player;

import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Turns the {@link DimmingController}'s moves between dimming stages into the brightness settings
 * and pixel gains that a player applies. Stage 0 is undimmed, and higher stages are dimmer. Of a
 * setting and its gain, the one that takes effect sooner is delayed, so that both reach the screen
 * together. When the user or the desktop changes the brightness, this class recomputes the stages,
 * or starts a {@link BrightnessRecovery} to return to the user's brightness. Times are in
 * microseconds.
 */
final class ScreenOutput {
  /** While the system's reaction to a write is awaited, the setting is read back this often. */
  private static final long READ_BACK_MICROS = 10_000;

  private final ReadBackMonitor monitor;
  private final DelayLine<Integer> settings = new DelayLine<>();
  private final DelayLine<Adjustment> adjustments = new DelayLine<>();
  private Screen screen;

  /** The largest relative change of the clip level in one step, in units of 1/2048. */
  private int variation;

  private DimmingStages stages;
  private int stage;

  /** The current stage's adjustment, which may still wait in the delay line. */
  private Adjustment planned = Adjustment.NONE;

  /** The adjustment that the player has been given. */
  private Adjustment applied = Adjustment.NONE;

  /** The setting that the panel should have by now, if that is still to be written. */
  private OptionalInt unwritten = OptionalInt.empty();

  private @Nullable BrightnessRecovery recovery;

  /** Whether the desktop has proved to override the player's settings. */
  private boolean contested;

  ScreenOutput(Screen screen) {
    this.screen = screen;
    monitor = new ReadBackMonitor(screen.maximumSetting);
    variation = screen.profile.limits().variation();
    stages = newStages();
  }

  Screen screen() {
    return screen;
  }

  DimmingStages stages() {
    return stages;
  }

  int stage() {
    return stage;
  }

  int userSetting() {
    return recovery == null ? monitor.userSetting() : recovery.userSetting();
  }

  boolean isRecovering() {
    return recovery != null;
  }

  /** Returns whether writes are held back, to see whether the user goes on changing the setting. */
  boolean isHoldingWrites(long now) {
    return now < monitor.holdWritesUntil();
  }

  /** Returns what keeps the screen itself from being dimmed, or null. */
  @Nullable Reason obstacle() {
    if (recovery != null) {
      return recovery.reason();
    }
    return contested ? Reason.BRIGHTNESS_CONTESTED : stages.obstacle();
  }

  void clearContested() {
    contested = false;
  }

  void setScreen(Screen next) {
    boolean sameStages = screen.hasSameStagesAs(next);
    screen = next;
    if (!sameStages) {
      renewStages();
    }
  }

  void setVariation(int next) {
    if (next != variation) {
      variation = next;
      renewStages();
    }
  }

  void setUserSetting(int setting) {
    if (setting != monitor.userSetting() && recovery == null) {
      boolean undimmed = isUndimmed();
      monitor.reset(setting, undimmed ? setting : monitor.panelSetting());
      renewStages();
      unwritten = undimmed ? OptionalInt.empty() : unwritten;
      if (monitor.userSetting() != setting) {
        // A desktop has put a dimmed setting back, and the user's own returns in its place.
        restartAt(0);
      }
    }
  }

  void readBack(int setting, long now) {
    if (recovery != null) {
      recovery.read(setting, now);
      return;
    }
    int written = monitor.panelSetting();
    switch (monitor.read(setting, now)) {
      case NONE -> {}
      case ROUNDED -> renewStages();
      case LATE_ECHO -> unwritten = OptionalInt.of(written);
      case USER -> {
        // The gain must not exceed what the panel's new setting needs.
        double gain = stages.gain(stage);
        stages = newStages();
        restartAt(stages.dimmestWithin(gain, setting));
      }
      case OVERRIDE ->
          recover(
              new BrightnessRecovery.AfterOverride(
                  screen,
                  monitor.userSettingBeforeOverrides(),
                  monitor.userSetting(),
                  written,
                  setting,
                  now));
    }
  }

  void settingRefused(long now) {
    recover(new BrightnessRecovery.AfterRefusal(userSetting(), now));
  }

  /** Ends a recovery whose time is up, and starts again undimmed. */
  void advance(long now) {
    BrightnessRecovery ended = recovery;
    if (ended != null && ended.isOver(now)) {
      recovery = null;
      contested |= ended.reasonLasts();
      monitor.reset(ended.userSetting(), ended.panelSetting);
      stages = newStages();
      restartAt(0);
    }
  }

  /** Moves to a stage with its adjustment, and returns whether that changes anything. */
  boolean moveTo(int next, Adjustment adjustment, long now) {
    if (next == stage
        && adjustment.gain() == planned.gain()
        && adjustment.offset() == planned.offset()) {
      return false;
    }
    // The gain changes when the system is half way through its ramp.
    long ramp = screen.rampMicros(stages.setting(stage), stages.setting(next));
    long gainAfterSettingMicros = screen.settingDelayMicros + ramp / 2 - screen.gainDelayMicros;
    settings.add(stages.setting(next), now + Math.max(0, -gainAfterSettingMicros));
    adjustments.add(adjustment, now + Math.max(0, gainAfterSettingMicros));
    stage = next;
    planned = adjustment;
    return true;
  }

  /**
   * Returns the setting and gain that are due now. The decision asks to be called again at {@code
   * nextStepAt}, or earlier if a delayed value falls due.
   */
  Decision decision(@Nullable Reason reason, long now, long nextStepAt) {
    if (recovery != null) {
      OptionalInt write = recovery.nextWrite(now);
      return new Decision(write, Adjustment.NONE, reason, false, now + READ_BACK_MICROS);
    }
    Adjustment adjustment = adjustments.poll(now);
    applied = adjustment == null ? applied : adjustment;
    Integer setting = settings.poll(now);
    unwritten = setting == null ? unwritten : OptionalInt.of(setting);
    OptionalInt write = OptionalInt.empty();
    // While writes are held back, only an urgent step can make a new setting, so that is written.
    if (unwritten.isPresent() && (setting != null || !isHoldingWrites(now))) {
      if (monitor.afterRounding(unwritten.getAsInt()) != monitor.panelSetting()) {
        write = unwritten;
        monitor.wrote(write.getAsInt(), now);
      }
      unwritten = OptionalInt.empty();
    }
    long next = Math.min(nextStepAt, Math.min(settings.nextDueAt(), adjustments.nextDueAt()));
    if (isHoldingWrites(now)) {
      next = Math.min(next, monitor.holdWritesUntil());
    }
    return new Decision(write, applied, reason, isUndimmed(), next);
  }

  private boolean isUndimmed() {
    return stage == 0 && settings.isEmpty() && adjustments.isEmpty() && !unwritten.isPresent();
  }

  private void recover(BrightnessRecovery next) {
    recovery = next;
    restartAt(0);
  }

  /** Works the stages out again, and keeps the present gain as nearly as they allow. */
  private void renewStages() {
    int setting = stages.setting(stage);
    double gain = stages.gain(stage);
    stages = newStages();
    stage = stages.dimmestWithin(gain, 0);
    if (stages.setting(stage) != setting || stages.gain(stage) != gain) {
      restartAt(stage);
    }
  }

  private DimmingStages newStages() {
    return new DimmingStages(screen, monitor.userSetting(), variation, monitor::afterRounding);
  }

  /** Drops the changes that are under way, and goes straight to a stage. */
  private void restartAt(int next) {
    settings.clear();
    adjustments.clear();
    stage = next;
    planned =
        next == 0
            ? Adjustment.NONE
            : new Adjustment()
                .set((double) stages.setting(next) / stages.setting(0), stages.gain(next), 0);
    applied = planned;
    unwritten = OptionalInt.of(stages.setting(next));
  }
}

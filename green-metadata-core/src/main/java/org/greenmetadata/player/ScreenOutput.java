package org.greenmetadata.player;

import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Turns dimming stages into the settings and gains that a player applies, each at the moment that
 * lets the two reach the screen together. It also keeps the stage true to the panel when somebody
 * else changes the brightness. Times are in microseconds.
 */
final class ScreenOutput {
  /** While the system's reaction to a write is awaited, the setting is read back this often. */
  private static final long READ_BACK_MICROS = 10_000;

  private final ReadBackMonitor monitor;
  private final DelayLine<Integer> settings = new DelayLine<>();
  private final DelayLine<Adjustment> adjustments = new DelayLine<>();
  private Screen screen;
  private int variation;
  private DimmingStages stages;
  private int stage;

  /** The adjustment of the stage, and the one that the player has been given so far. */
  private Adjustment planned = Adjustment.NONE;

  private Adjustment applied = Adjustment.NONE;

  /** The setting that the panel should have by now, if that is still to be written. */
  private OptionalInt unwritten = OptionalInt.empty();

  private @Nullable Recovery recovery;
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
  boolean isSilent(long now) {
    return now < monitor.silentUntil();
  }

  /** Returns what keeps the screen itself from being dimmed, or null. */
  @Nullable Reason obstacle() {
    if (recovery != null) {
      return recovery.reason();
    }
    return contested ? Reason.BRIGHTNESS_CONTESTED : stages.obstacle();
  }

  void forgetContest() {
    contested = false;
  }

  void setScreen(Screen next) {
    screen = next;
    renewStages();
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
      monitor.reset(setting, undimmed ? setting : monitor.present());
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
    int written = monitor.present();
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
      case ANSWER ->
          recover(
              new Recovery.AfterAnswer(
                  screen,
                  monitor.userSettingBeforeAnswers(),
                  monitor.userSetting(),
                  written,
                  setting,
                  now));
    }
  }

  void settingRefused(long now) {
    recover(new Recovery.AfterRefusal(userSetting(), now));
  }

  /** Ends a recovery whose time is up. */
  void advance(long now) {
    Recovery ended = recovery;
    if (ended != null && ended.isOver(now)) {
      recovery = null;
      contested |= ended.reasonLasts();
      monitor.reset(ended.userSetting(), ended.present);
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
    long gainLater = screen.settingDelayMicros + ramp / 2 - screen.gainDelayMicros;
    settings.add(stages.setting(next), now + Math.max(0, -gainLater));
    adjustments.add(adjustment, now + Math.max(0, gainLater));
    stage = next;
    planned = adjustment;
    return true;
  }

  /** Returns what is due now. The next decision is due with the next step, or earlier. */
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
    // A stage that is new since the silence began is urgent, so it is written all the same.
    if (unwritten.isPresent() && (setting != null || !isSilent(now))) {
      if (monitor.asKept(unwritten.getAsInt()) != monitor.present()) {
        write = unwritten;
        monitor.wrote(write.getAsInt(), now);
      }
      unwritten = OptionalInt.empty();
    }
    long next = Math.min(nextStepAt, Math.min(settings.nextDueAt(), adjustments.nextDueAt()));
    if (isSilent(now)) {
      next = Math.min(next, monitor.silentUntil());
    }
    return new Decision(write, applied, reason, isUndimmed(), next);
  }

  private boolean isUndimmed() {
    return stage == 0 && settings.isEmpty() && adjustments.isEmpty() && !unwritten.isPresent();
  }

  private void recover(Recovery next) {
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
    return new DimmingStages(screen, monitor.userSetting(), variation, monitor::asKept);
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

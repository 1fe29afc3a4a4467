package org.greenmetadata.media3;

import android.app.Activity;
import android.os.Handler;
import android.os.Looper;
import android.os.SystemClock;
import java.util.OptionalInt;
import org.greenmetadata.Timeline;
import org.greenmetadata.player.Adjustment;
import org.greenmetadata.player.Decision;
import org.greenmetadata.player.DimmingController;
import org.greenmetadata.player.Reason;
import org.jspecify.annotations.Nullable;

/**
 * The half of a {@link Dimmer} that lives with a window: it sets that window's brightness and the
 * gain of its video. It closes itself when the activity is destroyed. For the main thread.
 */
public final class DimmedWindow implements AutoCloseable {
  /**
   * Android announces neither a mirrored display nor a hidden view to a library, so they are
   * polled.
   */
  private static final long POLL_MILLIS = 250;

  private final DimmerState dimmer;
  private final Activity activity;

  private final Handler main = new Handler(Looper.getMainLooper());
  private final Runnable update = this::update;
  private final BrightnessScale scale;
  private final WindowBrightness brightness;
  private final SystemBrightness system;
  private final Surroundings surroundings;
  private VideoSurface surface;
  private DimmingController controller;
  private FrameLookup.@Nullable Frame frame;
  private @Nullable Timeline timeline;
  private Adjustment applied = Adjustment.NONE;
  private @Nullable Reason reason = Reason.NO_VIDEO;

  /** The step that the window is held at, or nothing while it has its own brightness. */
  private OptionalInt step = OptionalInt.empty();

  private boolean closing;
  private boolean closed;

  DimmedWindow(DimmerState dimmer, Activity activity, VideoSurface surface) {
    this.dimmer = dimmer;
    this.activity = activity;
    this.surface = surface;
    scale = new BrightnessScale(dimmer.display);
    brightness = new WindowBrightness(activity.getWindow());
    system = new SystemBrightness(activity, main, update);
    surroundings = new Surroundings(activity, update);
    controller = new DimmingController(scale.screen(activity), dimmer.policy);
    surroundings.start();
  }

  /**
   * Ends the dimming in this window. While the picture is still to be seen, the brightness and the
   * gain ramp back together, which takes up to about two seconds. The player plays on.
   */
  @Override
  public void close() {
    closing = true;
    update();
  }

  /** Closes, and brings the gain along for the ramp if the video moves within this activity. */
  void closeOn(Activity nextActivity, VideoSurface nextSurface) {
    if (activity.equals(nextActivity) && nextSurface.takesAGain()) {
      Adjustment present = applied;
      applyToPixels(Adjustment.NONE);
      surface = nextSurface;
      applyToPixels(present);
    }
    close();
  }

  boolean isClosed() {
    return closed;
  }

  boolean takesAGain() {
    return surface.takesAGain();
  }

  Adjustment applied() {
    return applied;
  }

  @Nullable Reason reason() {
    return reason;
  }

  /** Decides with all that is known now, applies it, and arranges for the next decision. */
  void update() {
    if (closed) {
      return;
    }
    main.removeCallbacks(update);
    long now = 1000 * SystemClock.uptimeMillis();
    closing |= surroundings.isDestroyed();
    if (step.isPresent() && !(surroundings.isVisible() && surface.isShown())) {
      dropAtOnce();
    }
    PlayerLink player = closing ? null : dimmer.player();
    reportFrame(player, now);
    reportDevice();
    Reason obstacle = obstacle();
    controller.setObstacle(obstacle);
    reason = controller.reason().orElse(null);
    if (player != null && player.isSeeking()) {
      // The next picture may be bright, and the backlight cannot jump, so it sets off now.
      controller.setObstacle(Reason.NO_VIDEO);
    }
    Decision decision = controller.decide(now);
    apply(decision);
    system.watchTheRoom(frame != null && surroundings.isVisible() && !surroundings.isCharging());
    if (closing && decision.isUndimmed()) {
      closed = true;
      system.close();
      surroundings.stop();
    } else if (!decision.isUndimmed() || (frame != null && surroundings.isVisible())) {
      long due = decision.nextDecisionMicros().orElse(Long.MAX_VALUE) - now;
      main.postDelayed(update, Math.max(1, (Math.min(1000 * POLL_MILLIS, due) + 999) / 1000));
    }
    dimmer.windowChanged(this, closing);
  }

  @SuppressWarnings("ReferenceEquality") // Each frame and each stretch is an object of its own.
  private void reportFrame(@Nullable PlayerLink player, long now) {
    FrameLookup.Frame next = player == null ? null : player.frame();
    if (next != null && next != frame) {
      if (next.timeline() != timeline) {
        timeline = next.timeline();
        controller.setTimeline(timeline);
      }
      controller.frame(next.micros(), now);
    }
    frame = next;
    OptionalInt level = dimmer.level().isPresent() || next == null ? dimmer.level() : next.level();
    if (level.isPresent()) {
      controller.setLevel(level.getAsInt());
    } else {
      controller.followBattery();
    }
    if (player != null) {
      controller.setSpeed(Math.max(0.001, Math.min(1000, player.speed())));
      controller.setPaused(player.isPaused());
      if (player.isSeeking()) {
        controller.seek();
      }
    }
  }

  private void reportDevice() {
    float override = brightness.appOverride();
    controller.setUserSetting(
        override >= 0 ? scale.stepOfOverride(override) : scale.stepOfSetting(system.setting()));
    controller.setBattery(surroundings.battery(), !surroundings.isCharging());
  }

  /**
   * Returns the first reason that the controller cannot know. Those that allow a slow ramp come
   * last.
   */
  private @Nullable Reason obstacle() {
    if (!surface.takesAGain()) {
      return Reason.CANNOT_BRIGHTEN;
    }
    if (frame == null) {
      return Reason.NO_VIDEO;
    }
    Reason urgent = frame.obstacle() != null ? frame.obstacle() : surroundings.obstacle();
    if (urgent != null) {
      return urgent;
    }
    if (!surface.isShown() || !surface.showsThePlayer()) {
      return Reason.CANNOT_BRIGHTEN;
    }
    if (brightness.isHeldByAnother()) {
      return Reason.OTHER_PLAYER;
    }
    if (!dimmer.isEnabled()) {
      return Reason.SWITCHED_OFF;
    }
    // An app's own override has suspended adaptive brightness anyway.
    return brightness.appOverride() < 0 && system.isAdapting() ? Reason.AUTOMATIC_BRIGHTNESS : null;
  }

  /** The pixels go first: if the app's sink throws, the backlight stays as it was. */
  private void apply(Decision decision) {
    applyToPixels(decision.adjustment());
    step =
        decision.isUndimmed()
            ? OptionalInt.empty()
            : decision.newSetting().isPresent() ? decision.newSetting() : step;
    if (step.isPresent()) {
      brightness.set(scale.overrideOf(step.getAsInt()));
    } else {
      brightness.giveBack();
    }
  }

  private void applyToPixels(Adjustment next) {
    if (next.gain() != applied.gain() || next.offset() != applied.offset()) {
      surface.apply(next);
    }
    applied = next;
  }

  /** Where the video cannot be seen, a ramp would only keep other things dark. */
  private void dropAtOnce() {
    controller = new DimmingController(scale.screen(activity), dimmer.policy);
    frame = null;
    timeline = null;
    step = OptionalInt.empty();
    brightness.giveBack();
    applyToPixels(Adjustment.NONE);
  }
}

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
 * A {@link Dimmer}'s control of one activity's window, as {@link Dimmer#showIn(Activity,
 * android.view.View)} returns it. It sets the window's brightness and the gain of the video's
 * pixels until it is closed. It closes itself when the activity is destroyed. Use it on the main
 * thread.
 */
public final class DimmedWindow implements AutoCloseable {
  /**
   * How often to poll. Android does not notify a library when the display is mirrored or a view is
   * hidden.
   */
  private static final long POLL_MILLIS = 250;

  private final DimmerState dimmer;
  private final Activity activity;

  private final Handler main = new Handler(Looper.getMainLooper());
  private final Runnable update = this::update;
  private final BrightnessScale scale;
  private final WindowBrightness brightness;
  private final SystemBrightness system;
  private final ActivityMonitor activityMonitor;
  private VideoSurface surface;
  private DimmingController controller;
  private FrameLookup.@Nullable Frame frame;
  private @Nullable Timeline timeline;
  private Adjustment applied = Adjustment.NONE;
  private @Nullable Reason reason = Reason.NO_VIDEO;

  /**
   * The brightness step that we have set, or empty while we do not override the window's
   * brightness.
   */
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
    activityMonitor = new ActivityMonitor(activity, update);
    controller = new DimmingController(scale.screen(activity), dimmer.policy);
    activityMonitor.start();
  }

  /**
   * Ends the dimming in this window. If the video is still visible, the brightness and the gain
   * ramp back together, which takes up to about two seconds. The player plays on. Closing again has
   * no effect.
   */
  @Override
  public void close() {
    closing = true;
    update();
  }

  /**
   * Closes this window for a new one. If the video only moves to another surface of the same
   * activity, the gain moves with it, so that the picture stays right while the brightness ramps
   * back.
   */
  void closeAndHandOver(Activity nextActivity, VideoSurface nextSurface) {
    if (activity.equals(nextActivity) && nextSurface.supportsGain()) {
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

  boolean supportsGain() {
    return surface.supportsGain();
  }

  Adjustment applied() {
    return applied;
  }

  @Nullable Reason reason() {
    return reason;
  }

  /**
   * Reports the current state to the controller, applies its decision, and schedules the next
   * update.
   */
  void update() {
    if (closed) {
      return;
    }
    main.removeCallbacks(update);
    long now = 1000 * SystemClock.uptimeMillis();
    closing |= activityMonitor.isDestroyed();
    if (step.isPresent() && !(activityMonitor.isVisible() && surface.isShown())) {
      undimWithoutRamp();
    }
    PlayerObserver player = closing ? null : dimmer.player();
    reportFrame(player, now);
    reportDevice();
    Reason obstacle = obstacle();
    controller.setObstacle(obstacle);
    reason = controller.reason().orElse(null);
    if (player != null && player.isSeeking()) {
      // The picture after a seek may be bright and Android's backlight cannot jump, so it starts to
      // rise now.
      controller.setObstacle(Reason.NO_VIDEO);
    }
    Decision decision = controller.decide(now);
    apply(decision);
    system.setLightSensorWanted(
        frame != null && activityMonitor.isVisible() && !activityMonitor.isCharging());
    if (closing && decision.isUndimmed()) {
      closed = true;
      system.close();
      activityMonitor.stop();
    } else if (!decision.isUndimmed() || (frame != null && activityMonitor.isVisible())) {
      long due = decision.nextDecisionMicros().orElse(Long.MAX_VALUE) - now;
      main.postDelayed(update, Math.max(1, (Math.min(1000 * POLL_MILLIS, due) + 999) / 1000));
    }
    dimmer.windowChanged(this, closing);
  }

  @SuppressWarnings("ReferenceEquality") // A new frame or timeline is always a new object.
  private void reportFrame(@Nullable PlayerObserver player, long now) {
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
    controller.setBattery(activityMonitor.batteryPercent(), !activityMonitor.isCharging());
  }

  /**
   * Returns the first reason for not dimming that the controller cannot know by itself. Reasons
   * that allow a slow ramp back come last, so that they do not hide an urgent one.
   */
  private @Nullable Reason obstacle() {
    if (!surface.supportsGain()) {
      return Reason.CANNOT_BRIGHTEN;
    }
    if (frame == null) {
      return Reason.NO_VIDEO;
    }
    Reason urgent = frame.obstacle() != null ? frame.obstacle() : activityMonitor.obstacle();
    if (urgent != null) {
      return urgent;
    }
    if (!surface.isShown() || !surface.isPlayersSurface()) {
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

  /**
   * Applies a decision. The gain is set first, so that the backlight stays as it was if the app's
   * sink throws.
   */
  private void apply(Decision decision) {
    applyToPixels(decision.adjustment());
    step =
        decision.isUndimmed()
            ? OptionalInt.empty()
            : decision.newSetting().isPresent() ? decision.newSetting() : step;
    if (step.isPresent()) {
      brightness.set(scale.overrideOf(step.getAsInt()));
    } else {
      brightness.release();
    }
  }

  private void applyToPixels(Adjustment next) {
    if (next.gain() != applied.gain() || next.offset() != applied.offset()) {
      surface.apply(next);
    }
    applied = next;
  }

  /**
   * Ends the dimming at once. While the video is hidden, a ramp would only keep the rest of the
   * screen dark.
   */
  private void undimWithoutRamp() {
    controller = new DimmingController(scale.screen(activity), dimmer.policy);
    frame = null;
    timeline = null;
    step = OptionalInt.empty();
    brightness.release();
    applyToPixels(Adjustment.NONE);
  }
}

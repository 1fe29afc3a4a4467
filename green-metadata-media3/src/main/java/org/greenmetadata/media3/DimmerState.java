package org.greenmetadata.media3;

import android.app.Activity;
import androidx.media3.exoplayer.ExoPlayer;
import androidx.media3.exoplayer.video.VideoFrameMetadataListener;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CopyOnWriteArrayList;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.player.Adjustment;
import org.greenmetadata.player.Policy;
import org.greenmetadata.player.Reason;
import org.jspecify.annotations.Nullable;

/**
 * The mutable state behind a {@link Dimmer}. It connects the current player with the current
 * window, either of which may be replaced or missing, and keeps the app's settings from one window
 * to the next. For the main thread.
 */
final class DimmerState {
  final DisplayProfile display;
  final Policy policy;
  final List<Dimmer.ReasonListener> reasonListeners = new CopyOnWriteArrayList<>();
  private final boolean lcd;
  private @Nullable PlayerObserver observer;
  private @Nullable DimmedWindow window;

  /** A window that has been closed, while its brightness still ramps back. */
  private @Nullable DimmedWindow closingWindow;

  private Adjustment applied = Adjustment.NONE;
  private Optional<Reason> reason;
  private OptionalInt level = OptionalInt.empty();
  private boolean enabled = true;

  DimmerState(boolean lcd, DisplayProfile display, Policy policy) {
    this.lcd = lcd;
    this.display = display;
    this.policy = policy;
    reason = Optional.of(lcd ? Reason.NO_VIDEO : Reason.NOT_AN_LCD);
  }

  void attach(ExoPlayer player, @Nullable VideoFrameMetadataListener appListener) {
    if (observer == null || !observer.player.equals(player)) {
      detachPlayer();
      observer = new PlayerObserver(player, appListener, this::update);
      installFrameListenerIfNeeded();
    }
    update();
  }

  DimmedWindow showIn(Activity activity, VideoSurface surface) {
    DimmedWindow earlier = window;
    DimmedWindow next = new DimmedWindow(this, activity, surface);
    window = next;
    installFrameListenerIfNeeded();
    for (DimmedWindow dimmed : Arrays.asList(closingWindow, earlier)) {
      if (dimmed != null) {
        dimmed.closeAndHandOver(activity, surface);
      }
    }
    next.update();
    return next;
  }

  void close() {
    detachPlayer();
    if (window != null) {
      window.close();
    }
  }

  /**
   * Returns the attached player's observer. It is null without a player, and if the panel is not an
   * LCD.
   */
  @Nullable PlayerObserver player() {
    return lcd ? observer : null;
  }

  OptionalInt level() {
    return level;
  }

  void setLevel(OptionalInt next) {
    level = next;
    update();
  }

  boolean isEnabled() {
    return enabled;
  }

  void setEnabled(boolean next) {
    enabled = next;
    update();
  }

  Adjustment applied() {
    return applied;
  }

  Optional<Reason> reason() {
    return reason;
  }

  /**
   * Called by a window after each of its updates. A closing window's gain and reason are still
   * published, unless a newer window has replaced it.
   */
  void windowChanged(DimmedWindow changed, boolean closing) {
    if (changed.isClosed()) {
      closingWindow = changed.equals(closingWindow) ? null : closingWindow;
    } else if (closing) {
      closingWindow = changed;
    }
    if (window == null || changed.equals(window)) {
      window = closing ? null : changed;
      applied = changed.applied();
      publishReason();
    }
  }

  private void installFrameListenerIfNeeded() {
    if (lcd && observer != null && window != null && window.supportsGain()) {
      observer.installFrameListener();
    }
  }

  private void update() {
    if (window != null) {
      window.update();
    } else {
      publishReason();
    }
  }

  private void publishReason() {
    Reason withoutWindow =
        observer == null || !observer.showsVideo() ? Reason.NO_VIDEO : Reason.NOT_FULL_SCREEN;
    Optional<Reason> next =
        Optional.ofNullable(
            !lcd ? Reason.NOT_AN_LCD : window == null ? withoutWindow : window.reason());
    if (!next.equals(reason)) {
      reason = next;
      reasonListeners.forEach(listener -> listener.onReasonChanged(reason));
    }
  }

  private void detachPlayer() {
    if (observer != null) {
      observer.close();
      observer = null;
    }
  }
}

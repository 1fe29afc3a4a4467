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
 * Joins a dimmer's player and its window, each of which may come and go, and keeps the app's wishes
 * from one window to the next. For the main thread.
 */
final class DimmerState {
  final DisplayProfile display;
  final Policy policy;
  final List<Dimmer.ReasonListener> reasonListeners = new CopyOnWriteArrayList<>();
  private final boolean lcd;
  private @Nullable PlayerLink link;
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
    if (link == null || !link.player.equals(player)) {
      detachPlayer();
      link = new PlayerLink(player, appListener, this::update);
      followFramesIfNeeded();
    }
    update();
  }

  DimmedWindow showIn(Activity activity, VideoSurface surface) {
    DimmedWindow earlier = window;
    DimmedWindow next = new DimmedWindow(this, activity, surface);
    window = next;
    followFramesIfNeeded();
    for (DimmedWindow dimmed : Arrays.asList(closingWindow, earlier)) {
      if (dimmed != null) {
        dimmed.closeOn(activity, surface);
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

  /** Returns the player to dim for, if there is one. */
  @Nullable PlayerLink player() {
    return lcd ? link : null;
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

  /** Takes a window's news. One that is closing still reports its ramp, unless another has come. */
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

  private void followFramesIfNeeded() {
    if (lcd && link != null && window != null && window.takesAGain()) {
      link.followFrames();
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
        link == null || !link.showsVideo() ? Reason.NO_VIDEO : Reason.NOT_FULL_SCREEN;
    Optional<Reason> next =
        Optional.ofNullable(
            !lcd ? Reason.NOT_AN_LCD : window == null ? withoutWindow : window.reason());
    if (!next.equals(reason)) {
      reason = next;
      reasonListeners.forEach(listener -> listener.onReasonChanged(reason));
    }
  }

  private void detachPlayer() {
    if (link != null) {
      link.close();
      link = null;
    }
  }
}

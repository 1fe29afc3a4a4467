package org.greenmetadata.media3;

import android.media.MediaFormat;
import android.os.Handler;
import android.os.Looper;
import androidx.media3.common.C;
import androidx.media3.common.Format;
import androidx.media3.common.Player;
import androidx.media3.exoplayer.ExoPlayer;
import androidx.media3.exoplayer.analytics.AnalyticsListener;
import androidx.media3.exoplayer.video.VideoFrameMetadataListener;
import org.jspecify.annotations.Nullable;

/**
 * Follows an {@link ExoPlayer} for a dimmer. It tracks the playback state, looks up each frame's
 * metadata on the playback thread, and hands the frame to the main thread when it is due on screen.
 */
final class PlayerObserver implements AnalyticsListener, VideoFrameMetadataListener {
  private static final long LONGEST_WAIT_MILLIS = 100;

  final ExoPlayer player;
  private final FrameLookup lookup = new FrameLookup();
  private final Handler main = new Handler(Looper.getMainLooper());
  private final @Nullable VideoFrameMetadataListener appListener;
  private final Runnable onChange;
  private volatile float speed;
  private volatile boolean closed;
  private FrameLookup.@Nullable Frame frame;
  private boolean seeking;

  PlayerObserver(
      ExoPlayer player, @Nullable VideoFrameMetadataListener appListener, Runnable onChange) {
    this.player = player;
    this.appListener = appListener;
    this.onChange = onChange;
    speed = player.getPlaybackParameters().speed;
    player.addAnalyticsListener(this);
    if (appListener != null) {
      installFrameListener();
    }
  }

  /**
   * Becomes the player's frame listener. A player has only one, so this is put off until dimming is
   * possible.
   */
  void installFrameListener() {
    if (!closed) {
      player.setVideoFrameMetadataListener(this);
    }
  }

  /** Returns the frame that is shown, or null if no video plays. */
  FrameLookup.@Nullable Frame frame() {
    return frame;
  }

  /** Returns whether a seek has begun whose first frame has not come yet. */
  boolean isSeeking() {
    return seeking;
  }

  boolean isPaused() {
    return !closed
        && (!player.getPlayWhenReady()
            || player.getPlaybackSuppressionReason() != Player.PLAYBACK_SUPPRESSION_REASON_NONE);
  }

  float speed() {
    return speed;
  }

  void close() {
    if (closed) {
      return;
    }
    closed = true;
    frame = null;
    main.removeCallbacksAndMessages(null);
    if (!player.isReleased()) {
      player.removeAnalyticsListener(this);
      if (appListener == null) {
        player.clearVideoFrameMetadataListener(this);
      } else {
        player.setVideoFrameMetadataListener(appListener);
      }
    }
  }

  @Override
  public void onVideoFrameAboutToBeRendered(
      long micros, long releaseNanos, Format format, @Nullable MediaFormat mediaFormat) {
    FrameLookup.Frame next = lookup.next(micros, format, speed);
    long earlyMillis = (releaseNanos - player.getClock().nanoTime()) / 1_000_000;
    main.postDelayed(
        () -> onFrameDue(next), Math.max(0, Math.min(LONGEST_WAIT_MILLIS, earlyMillis)));
    if (appListener != null) {
      appListener.onVideoFrameAboutToBeRendered(micros, releaseNanos, format, mediaFormat);
    }
  }

  @Override
  public void onPositionDiscontinuity(
      EventTime time, Player.PositionInfo from, Player.PositionInfo to, int reason) {
    if (reason == Player.DISCONTINUITY_REASON_SEEK
        || reason == Player.DISCONTINUITY_REASON_REMOVE) {
      // The frames that are still waiting are from before the seek.
      main.removeCallbacksAndMessages(null);
      seeking = true;
    }
  }

  @Override
  public void onEvents(Player source, Events events) {
    if (!closed) {
      speed = player.getPlaybackParameters().speed;
      frame = showsVideo() ? frame : null;
      onChange.run();
    }
  }

  @Override
  public void onPlayerReleased(EventTime time) {
    close();
    onChange.run();
  }

  private void onFrameDue(FrameLookup.Frame next) {
    if (showsVideo()) {
      frame = next;
      seeking = false;
      onChange.run();
    }
  }

  boolean showsVideo() {
    if (closed) {
      return false;
    }
    int state = player.getPlaybackState();
    // Between items the tracks are unknown for a moment, which must not end the dimming.
    return (state == Player.STATE_READY || state == Player.STATE_BUFFERING)
        && (player.getCurrentTracks().isEmpty()
            || player.getCurrentTracks().isTypeSelected(C.TRACK_TYPE_VIDEO));
  }
}

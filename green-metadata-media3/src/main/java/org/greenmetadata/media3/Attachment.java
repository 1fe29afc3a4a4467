package org.greenmetadata.media3;

import android.app.Activity;
import android.media.MediaFormat;
import android.os.Handler;
import android.os.Looper;
import android.view.View;
import androidx.media3.common.C;
import androidx.media3.common.Format;
import androidx.media3.common.Player;
import androidx.media3.exoplayer.ExoPlayer;
import androidx.media3.exoplayer.analytics.AnalyticsListener;
import androidx.media3.exoplayer.video.VideoFrameMetadataListener;
import java.util.function.BooleanSupplier;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.player.Adjustment;
import org.greenmetadata.player.Policy;
import org.jspecify.annotations.Nullable;

/**
 * Ties one player to the window and the pixels, until it is closed. For the main thread, but for
 * the frames.
 */
final class Attachment implements AnalyticsListener, VideoFrameMetadataListener {
  /**
   * Android announces neither picture-in-picture nor split screen to a library, so they are polled.
   */
  private static final long POLL_MILLIS = 250;

  private static final long LONGEST_WAIT_MILLIS = 100;

  private final ExoPlayer player;
  private final PixelSink pixels;
  private final BooleanSupplier pixelsAreOurs;
  private final double lowestBacklight;
  private final FramePlanner planner;
  private final @Nullable VideoFrameMetadataListener appListener;
  private final Handler main = new Handler(Looper.getMainLooper());
  private final WindowBrightness brightness;
  private final Surroundings surroundings;
  private final View window;
  private final View.OnLayoutChangeListener onLayout = (view, a, b, c, d, e, f, g, h) -> check();
  private final Runnable poll = this::check;
  private volatile boolean allowed;
  private volatile float speed = 1;
  private Adjustment applied = Adjustment.NONE;
  private boolean closed;

  Attachment(
      Activity activity,
      ExoPlayer player,
      PixelSink pixels,
      BooleanSupplier pixelsAreOurs,
      DisplayProfile display,
      Policy policy,
      @Nullable VideoFrameMetadataListener appListener) {
    this.player = player;
    this.pixels = pixels;
    this.pixelsAreOurs = pixelsAreOurs;
    this.appListener = appListener;
    this.lowestBacklight = display.minimumBacklight();
    this.planner = new FramePlanner(display, policy);
    this.brightness = new WindowBrightness(activity, main);
    this.surroundings = new Surroundings(activity, this::check);
    this.window = activity.getWindow().getDecorView();
  }

  void start() {
    surroundings.start();
    window.addOnLayoutChangeListener(onLayout);
    player.addAnalyticsListener(this);
    player.setVideoFrameMetadataListener(this);
    check();
  }

  Adjustment applied() {
    return applied;
  }

  void close() {
    if (closed) {
      return;
    }
    closed = true;
    allowed = false;
    main.removeCallbacksAndMessages(null);
    apply(Adjustment.NONE);
    brightness.close();
    surroundings.stop();
    window.removeOnLayoutChangeListener(onLayout);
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
    Adjustment adjustment = plan(micros, format);
    long wait =
        Math.max(0, Math.min(LONGEST_WAIT_MILLIS, (releaseNanos - System.nanoTime()) / 1_000_000));
    main.postDelayed(() -> apply(allowed ? adjustment : Adjustment.NONE), wait);
    if (appListener != null) {
      appListener.onVideoFrameAboutToBeRendered(micros, releaseNanos, format, mediaFormat);
    }
  }

  @Override
  public void onEvents(Player source, Events events) {
    check();
  }

  @Override
  public void onPlayerReleased(EventTime time) {
    close();
  }

  private Adjustment plan(long micros, Format format) {
    try {
      return planner.next(
          micros,
          format,
          new FramePlanner.Conditions(
              allowed, !surroundings.isCharging(), surroundings.battery(), speed));
    } catch (IllegalArgumentException damagedMetadata) {
      // On this thread an exception would stop the film.
      return Adjustment.NONE;
    }
  }

  private void check() {
    if (closed) {
      return;
    }
    main.removeCallbacks(poll);
    int state = player.getPlaybackState();
    boolean showing = state == Player.STATE_READY || state == Player.STATE_BUFFERING;
    // Tracks are unknown for a moment between items, and then the frames decide.
    boolean video =
        player.getCurrentTracks().isEmpty()
            || player.getCurrentTracks().isTypeSelected(C.TRACK_TYPE_VIDEO);
    speed = player.getPlaybackParameters().speed;
    allowed =
        showing
            && video
            && pixelsAreOurs.getAsBoolean()
            && surroundings.ownsTheScreen()
            && brightness.canReach(lowestBacklight);
    if (!allowed) {
      apply(Adjustment.NONE);
    }
    if (showing) {
      main.postDelayed(poll, POLL_MILLIS);
    }
  }

  /** The pixels go first: if the app's sink throws, the backlight stays as it was. */
  private void apply(Adjustment next) {
    if (next.gain() != applied.gain() || next.offset() != applied.offset()) {
      pixels.apply(next);
    }
    brightness.set(next.backlight());
    applied = next;
  }
}

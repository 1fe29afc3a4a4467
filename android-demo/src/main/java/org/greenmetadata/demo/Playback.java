package org.greenmetadata.demo;

import android.app.Activity;
import android.net.Uri;
import android.view.SurfaceView;
import android.view.TextureView;
import androidx.media3.common.MediaItem;
import androidx.media3.common.Player;
import androidx.media3.datasource.DefaultDataSource;
import androidx.media3.exoplayer.ExoPlayer;
import java.util.Optional;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.media3.Dimmer;
import org.greenmetadata.player.Reason;
import org.jspecify.annotations.Nullable;

/**
 * Plays one film in a loop with Media3's ExoPlayer, either dimmed or as an app without this library
 * would.
 */
final class Playback implements AutoCloseable {
  final ExoPlayer player;
  private final AspectRatioLayout videoLayout;
  private final @Nullable Dimmer dimmer;

  private Playback(
      ExoPlayer player, @Nullable Dimmer dimmer, AspectRatioLayout videoLayout, Uri film) {
    this.player = player;
    this.dimmer = dimmer;
    this.videoLayout = videoLayout;
    player.addListener(videoLayout);
    player.setRepeatMode(Player.REPEAT_MODE_ONE);
    player.setMediaItem(MediaItem.fromUri(film));
    player.prepare();
    player.play();
  }

  /** Starts dimmed playback. This is all that an app needs of the library. */
  static Playback dimmed(
      Activity activity, AspectRatioLayout videoLayout, Uri film, DisplayProfile display) {
    // Android does not tell an LCD from an OLED panel. A real app keeps a list of models.
    Dimmer dimmer =
        Dimmer.builder(activity, new DefaultDataSource.Factory(activity))
            .lcd(true)
            .display(display)
            .build();
    ExoPlayer player = new ExoPlayer.Builder(activity, dimmer.mediaSourceFactory()).build();
    TextureView view = new TextureView(activity);
    videoLayout.addView(view);
    player.setVideoTextureView(view);
    dimmer.attach(player, view);
    return new Playback(player, dimmer, videoLayout, film);
  }

  /** Starts playback on a {@link SurfaceView}, which is the cheapest way to show video. */
  static Playback plain(Activity activity, AspectRatioLayout videoLayout, Uri film) {
    ExoPlayer player = new ExoPlayer.Builder(activity).build();
    SurfaceView view = new SurfaceView(activity);
    videoLayout.addView(view);
    player.setVideoSurfaceView(view);
    return new Playback(player, null, videoLayout, film);
  }

  void setDimming(boolean enabled, int level) {
    if (dimmer != null) {
      dimmer.setEnabled(enabled);
      dimmer.setLevel(level);
    }
  }

  /** Returns the share of the user's light that the backlight gives now. */
  double backlight() {
    return dimmer == null ? 1 : dimmer.adjustment().backlight();
  }

  /** Returns why the screen is not dimmed; empty while it is. */
  Optional<Reason> reason() {
    return dimmer == null ? Optional.of(Reason.SWITCHED_OFF) : dimmer.reason();
  }

  /** Returns why the film does not play, as a sentence; empty if there is no error. */
  Optional<String> error() {
    return Optional.ofNullable(player.getPlayerError())
        .map(error -> "The film cannot be played (" + error.getErrorCodeName() + ").");
  }

  @Override
  public void close() {
    // Without its view, the dimmer gives the brightness back at once.
    videoLayout.removeAllViews();
    if (dimmer != null) {
      dimmer.close();
    }
    player.release();
  }
}

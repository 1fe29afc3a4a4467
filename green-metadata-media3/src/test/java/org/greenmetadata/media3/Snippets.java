package org.greenmetadata.media3;

import android.app.Activity;
import android.view.TextureView;
import androidx.media3.datasource.DataSource;
import androidx.media3.exoplayer.ExoPlayer;
import androidx.media3.exoplayer.trackselection.DefaultTrackSelector;
import androidx.media3.exoplayer.trackselection.TrackSelector;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.DoubleSupplier;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.player.Adjustment;
import org.greenmetadata.streaming.DevicePower;

/** The Java of docs/android.md, so that the build compiles it. A test checks that the two agree. */
final class Snippets {
  /** The one method of Media3's interface of this name, whose module is not part of this build. */
  interface RgbMatrix {
    float[] getMatrix(long presentationTimeUs, boolean useHdr);
  }

  private Snippets() {}

  static void fiveLines(Activity activity, DataSource.Factory dataSources, TextureView view) {
    Dimmer dimmer = Dimmer.builder(activity, dataSources).lcd(true).build();
    ExoPlayer player = new ExoPlayer.Builder(activity, dimmer.mediaSourceFactory()).build();
    player.setVideoTextureView(view);
    dimmer.attach(player, view);
    // Play as usual. When the activity is destroyed:
    dimmer.close();
  }

  static RgbMatrix effect(Dimmer dimmer, ExoPlayer player) {
    AtomicReference<Adjustment> latest = new AtomicReference<>(Adjustment.NONE);
    RgbMatrix brighten =
        (timeUs, useHdr) -> {
          float[] matrix = new float[16];
          latest.get().fillColorMatrix(matrix);
          return matrix;
        };
    dimmer.attach(player, latest::set);
    return brighten;
  }

  static void budget(
      Activity activity,
      Dimmer.Builder builder,
      DoubleSupplier joulesLeft,
      ExoPlayer.Builder exoPlayerBuilder) {
    DevicePower device = new DevicePower(DisplayProfile.DEFAULT, 400, 600, 100);
    Dimmer dimmer = builder.budget(device, joulesLeft).build();
    TrackSelector tracks = new DefaultTrackSelector(activity, dimmer.trackSelectionFactory());
    exoPlayerBuilder.setTrackSelector(tracks);
  }
}

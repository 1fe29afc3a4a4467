package org.greenmetadata.media3;

import android.app.Activity;
import android.content.Context;
import android.view.TextureView;
import android.widget.TextView;
import androidx.media3.datasource.DataSource;
import androidx.media3.exoplayer.ExoPlayer;
import androidx.media3.exoplayer.trackselection.DefaultTrackSelector;
import androidx.media3.exoplayer.trackselection.TrackSelector;
import java.util.function.DoubleSupplier;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.player.Reason;
import org.greenmetadata.streaming.DevicePower;

/** The Java of docs/android.md, so that the build compiles it. A test checks that the two agree. */
final class DocSnippets {
  private DocSnippets() {}

  static void basicUse(Activity activity, DataSource.Factory dataSources, TextureView view) {
    Dimmer dimmer = Dimmer.builder(activity, dataSources).lcd(true).build();
    ExoPlayer player = new ExoPlayer.Builder(activity, dimmer.mediaSourceFactory()).build();
    player.setVideoTextureView(view);
    dimmer.attach(player, view);
    // Play as usual. When the activity is destroyed:
    dimmer.close();
  }

  static void reason(Dimmer dimmer, TextView label) {
    dimmer.addReasonListener(reason -> label.setText(reason.map(Reason::description).orElse("")));
  }

  static DimmedWindow service(
      Context context, DataSource.Factory dataSources, Activity activity, TextureView view) {
    Dimmer dimmer = Dimmer.builder(context, dataSources).lcd(true).build();
    ExoPlayer player = new ExoPlayer.Builder(context, dimmer.mediaSourceFactory()).build();
    dimmer.attach(player);

    player.setVideoTextureView(view);
    DimmedWindow window = dimmer.showIn(activity, view);
    return window;
  }

  static void ownShader(Dimmer dimmer, Activity activity, float[] matrix) {
    dimmer.showIn(activity, adjustment -> adjustment.fillColorMatrix(matrix));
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

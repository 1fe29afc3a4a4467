package org.greenmetadata.media3;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import android.app.Activity;
import android.content.Context;
import android.content.Intent;
import android.graphics.ColorMatrix;
import android.graphics.ColorMatrixColorFilter;
import android.graphics.Paint;
import android.os.BatteryManager;
import android.provider.Settings;
import android.view.TextureView;
import androidx.media3.common.MediaItem;
import androidx.media3.datasource.DefaultDataSource;
import androidx.media3.exoplayer.DefaultLoadControl;
import androidx.media3.exoplayer.ExoPlayer;
import androidx.media3.exoplayer.LoadControl;
import androidx.media3.exoplayer.Renderer;
import androidx.media3.exoplayer.trackselection.AdaptiveTrackSelection;
import androidx.media3.exoplayer.trackselection.DefaultTrackSelector;
import androidx.media3.exoplayer.trackselection.ExoTrackSelection;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.greenmetadata.testing.FileServer;
import org.junit.After;
import org.junit.Before;
import org.robolectric.Robolectric;
import org.robolectric.android.controller.ActivityController;
import org.robolectric.shadows.ShadowLooper;
import org.robolectric.util.ReflectionHelpers;

/** An activity with a real player and a dimmer, and a server with media on loopback. */
abstract class Cinema {
  static final float USER = 0.8f;
  static final int BATTERY = 55;

  /** Brightness and pixels as they were set for one frame. */
  record Shown(long micros, String formatId, float brightness, double gain, double offset) {
    boolean isUndimmed() {
      return brightness < 0 && gain == 1 && offset == 0;
    }
  }

  /** A view whose colour filter can be read back. */
  static final class Screen extends TextureView {
    Screen(Context context) {
      super(context);
    }

    float[] matrix() {
      ColorMatrix matrix = new ColorMatrix();
      Paint paint = ReflectionHelpers.getField(this, "mLayerPaint");
      if (paint != null && paint.getColorFilter() instanceof ColorMatrixColorFilter filter) {
        filter.getColorMatrix(matrix);
      }
      return matrix.getArray();
    }
  }

  final SteppingRenderer renderer = new SteppingRenderer();
  final SetBandwidth bandwidth = new SetBandwidth();
  final List<String> fetched = new ArrayList<>();
  LoadControl loadControl = new DefaultLoadControl();
  Path folder;
  FileServer server;
  ActivityController<Activity> controller;
  Activity activity;
  Screen view;
  Dimmer dimmer;
  ExoPlayer player;

  @Before
  public void open() throws IOException {
    Media.make();
    folder = Media.FOLDER;
    server = new FileServer(folder);
    controller = Robolectric.buildActivity(Activity.class).setup();
    activity = controller.get();
    view = new Screen(activity);
    activity.setContentView(view);
    Settings.System.putInt(activity.getContentResolver(), Settings.System.SCREEN_BRIGHTNESS, 204);
    battery(BATTERY, false);
  }

  @After
  public void close() {
    if (player != null) {
      dimmer.close();
      player.release();
    }
    server.close();
  }

  @SuppressWarnings("deprecation") // Android sends this broadcast as a sticky one.
  void battery(int percent, boolean plugged) {
    activity.sendStickyBroadcast(
        new Intent(Intent.ACTION_BATTERY_CHANGED)
            .putExtra(BatteryManager.EXTRA_LEVEL, percent)
            .putExtra(BatteryManager.EXTRA_SCALE, 100)
            .putExtra(BatteryManager.EXTRA_PLUGGED, plugged ? 1 : 0));
    ShadowLooper.idleMainLooper();
  }

  Dimmer.Builder builder() {
    return Dimmer.builder(activity, new DefaultDataSource.Factory(activity))
        .lcd(true)
        .listener(
            (item, found, error) ->
                fetched.add(error != null ? "error" : found ? "found" : "none"));
  }

  void build(Dimmer built, ExoTrackSelection.Factory selections) {
    dimmer = built;
    player =
        new ExoPlayer.Builder(
                activity,
                (handler, video, audio, text, metadata) -> new Renderer[] {renderer},
                dimmer.mediaSourceFactory())
            .setTrackSelector(new DefaultTrackSelector(activity, selections))
            .setLoadControl(loadControl)
            .setBandwidthMeter(bandwidth)
            .setUseLazyPreparation(false)
            .build();
    player.setVideoTextureView(view);
    dimmer.attach(player, view);
  }

  void build(Dimmer.Builder builder) {
    build(builder.build(), new AdaptiveTrackSelection.Factory());
  }

  MediaItem item(String name) {
    return MediaItem.fromUri(server.url(name));
  }

  /** Starts items, and waits until their metadata is there and they are buffered. */
  void start(MediaItem... items) {
    if (player == null) {
      build(builder());
    }
    player.setMediaItems(List.of(items));
    player.prepare();
    player.play();
    await(() -> fetched.size() == items.length && player.isPlaying() && !player.isLoading());
  }

  void seek(long millis) {
    int before = renderer.resets.get();
    player.seekTo(millis);
    await(() -> renderer.resets.get() > before && player.isPlaying() && !player.isLoading());
  }

  /** Lets Android's clock run, which drives the player's thread, until something holds. */
  void await(BooleanSupplier condition) {
    for (long deadline = System.currentTimeMillis() + 25_000; !condition.getAsBoolean(); ) {
      assertThat(System.currentTimeMillis())
          .as(() -> "waiting; " + playerState())
          .isLessThan(deadline);
      ShadowLooper.idleMainLooper(10, TimeUnit.MILLISECONDS);
      LockSupport.parkNanos(200_000);
    }
    ShadowLooper.idleMainLooper();
  }

  private String playerState() {
    return "state %d at %d ms, buffered to %d ms, loading %s, error %s, metadata %s"
        .formatted(
            player.getPlaybackState(),
            player.getCurrentPosition(),
            player.getBufferedPosition(),
            player.isLoading(),
            player.getPlayerError(),
            fetched);
  }

  List<Shown> show(int frames) {
    List<Shown> shown = new ArrayList<>();
    while (shown.size() < frames) {
      renderer.allowed.release();
      await(() -> !renderer.shown.isEmpty());
      SteppingRenderer.Frame frame = renderer.shown.remove();
      shown.add(state(frame.micros(), frame.format().id));
    }
    return shown;
  }

  Shown now() {
    return state(0, "");
  }

  private Shown state(long micros, String formatId) {
    float[] matrix = view.matrix();
    assertThat(new float[] {matrix[6], matrix[12], matrix[9], matrix[14]})
        .containsExactly(matrix[0], matrix[0], matrix[4], matrix[4]);
    return new Shown(
        micros,
        formatId,
        activity.getWindow().getAttributes().screenBrightness,
        matrix[0],
        matrix[4] / 255);
  }

  /** Compares with rows of time, backlight, gain and offset. */
  static void assertFollows(List<Shown> shown, List<double[]> trace) {
    assertThat(shown).hasSameSizeAs(trace).anyMatch(frame -> !frame.isUndimmed());
    for (int i = 0; i < shown.size(); i++) {
      Shown frame = shown.get(i);
      double[] seen = {
        frame.brightness() < 0 ? 1 : frame.brightness() / USER, frame.gain(), frame.offset()
      };
      assertThat(seen)
          .as("frame %d, %s", i, frame)
          .containsExactly(Arrays.copyOfRange(trace.get(i), 1, 4), within(1e-5));
    }
  }
}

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
import android.os.SystemClock;
import android.provider.Settings;
import android.view.TextureView;
import androidx.media3.common.MediaItem;
import androidx.media3.common.Player;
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
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.greenmetadata.player.PowerOptimizer;
import org.greenmetadata.testing.FileServer;
import org.junit.After;
import org.junit.Before;
import org.robolectric.Robolectric;
import org.robolectric.Shadows;
import org.robolectric.android.controller.ActivityController;
import org.robolectric.shadows.ShadowChoreographer;
import org.robolectric.shadows.ShadowLooper;
import org.robolectric.util.ReflectionHelpers;

/**
 * An activity with a real player and a dimmer, and a server with media on loopback. Every test also
 * checks that the light stays within 3 %.
 */
abstract class Cinema {
  static final int BATTERY = 55;

  /**
   * Brightness and pixels as they were set for one frame.
   *
   * @param allowedGain the gain that the metadata which was found for the frame gives an ideal
   *     screen
   */
  record Shown(
      long micros,
      String formatId,
      float brightness,
      double gain,
      double offset,
      double allowedGain) {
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

  final TimedRenderer renderer = new TimedRenderer();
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
  int setting;

  /**
   * How long a new gain takes to reach the viewer. A new brightness takes one refresh to reach the
   * ramp.
   */
  int pixelDelayMillis = 16;

  /** How far the light of a grey has been from the user's at worst, since it was last set to 0. */
  double worstError;

  private final ArrayDeque<Map.Entry<TimedRenderer.Frame, Shown>> unread = new ArrayDeque<>();
  private final List<Shown> history = new ArrayList<>();
  private Backlight backlight;

  /** The app's own brightness, for the light that the viewer should get. */
  float appOverride = -1;

  @Before
  public void open() throws IOException, ReflectiveOperationException {
    Media.make();
    folder = Media.FOLDER;
    server = new FileServer(folder);
    openActivity();
    ShadowChoreographer.setFrameDelay(Duration.ofNanos(16_666_667));
    backlight = new Backlight();
    userSets(204);
    battery(BATTERY, false);
  }

  void openActivity() {
    ShadowChoreographer.setPaused(false);
    // A refresh that was waiting for the clock would hold up the new window.
    ShadowLooper.idleMainLooper(17, TimeUnit.MILLISECONDS);
    controller = Robolectric.buildActivity(Activity.class).setup();
    activity = controller.get();
    view = new Screen(activity);
    activity.setContentView(view);
    controller.windowFocusChanged(true);
    ShadowLooper.idleMainLooper();
    // From now on, a refresh waits for the clock.
    ShadowChoreographer.setPaused(true);
  }

  void userSets(int brightness) {
    setting = brightness;
    system(Settings.System.SCREEN_BRIGHTNESS, brightness);
  }

  void system(String name, int value) {
    Settings.System.putInt(activity.getContentResolver(), name, value);
    activity.getContentResolver().notifyChange(Settings.System.getUriFor(name), null);
    ShadowLooper.idleMainLooper();
  }

  @After
  public void close() {
    if (player != null) {
      dimmer.close();
      player.release();
    }
    server.close();
    assertThat(worstError).as("the light's error").isLessThanOrEqualTo(0.03);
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

  /** Starts items once their metadata is there and they are buffered. */
  void start(MediaItem... items) {
    if (player == null) {
      build(builder());
    }
    player.setMediaItems(List.of(items));
    player.prepare();
    await(() -> fetched.size() == items.length && isBuffered());
    player.play();
  }

  /** Seeks, and lets the loading threads catch up while the player's clock stands still. */
  void seek(long millis) {
    int before = renderer.resets.get();
    player.pause();
    player.seekTo(millis);
    renderer.released.clear();
    unread.clear();
    await(() -> renderer.resets.get() > before && isBuffered());
    player.play();
  }

  private boolean isBuffered() {
    return player.getPlaybackState() == Player.STATE_READY && !player.isLoading();
  }

  /**
   * Waits for other threads. Android's clock runs meanwhile, unless that would move the film on.
   */
  void await(BooleanSupplier condition) {
    for (long deadline = System.currentTimeMillis() + 25_000; !condition.getAsBoolean(); ) {
      assertThat(System.currentTimeMillis())
          .as(() -> "waiting; " + playerState())
          .isLessThan(deadline);
      run(player.isPlaying() ? 0 : 10);
      LockSupport.parkNanos(500_000);
    }
  }

  /** Lets some time pass on Android's clock, a millisecond at a time, and watches the light. */
  void run(int millis) {
    ShadowLooper.idleMainLooper();
    for (int i = 0; i < millis; i++) {
      ShadowLooper.idleMainLooper(1, TimeUnit.MILLISECONDS);
      if (!player.isReleased()) {
        Shadows.shadowOf(player.getPlaybackLooper()).idle();
      }
      ShadowLooper.idleMainLooper();
      watchTheLight();
      while (!renderer.released.isEmpty()
          && renderer.released.element().uptimeMillis() <= SystemClock.uptimeMillis()) {
        unread.add(Map.entry(renderer.released.remove().frame(), now()));
      }
    }
  }

  private void watchTheLight() {
    history.add(now());
    try {
      backlight.follow(setting, ago(16).brightness());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(e.getMessage(), e);
    }
    double light = backlight.light() * Math.pow(ago(pixelDelayMillis).gain(), 2.2);
    worstError =
        Math.max(worstError, Math.abs(light / backlight.lightFor(setting, appOverride) - 1));
  }

  private Shown ago(int millis) {
    return history.get(Math.max(0, history.size() - 1 - millis));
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

  /** Plays until this many more frames have been shown. */
  List<Shown> show(int frames) {
    List<Shown> shown = new ArrayList<>();
    for (int waited = 0; shown.size() < frames; waited++) {
      assertThat(waited).as(this::playerState).isLessThan(10_000 + 100 * frames);
      if (!unread.isEmpty()) {
        shown.add(shown(unread.element().getKey(), unread.remove().getValue()));
      } else if (player.isLoading() && player.getTotalBufferedDuration() < 1000) {
        await(() -> !player.isLoading() || player.getTotalBufferedDuration() >= 1000);
      } else {
        run(1);
      }
    }
    return shown;
  }

  private Shown shown(TimedRenderer.Frame frame, Shown then) {
    FrameLookup.Frame found = new FrameLookup().next(frame.micros(), frame.format(), 1);
    double allowedGain = 1;
    if (found.timeline() != null) {
      PowerOptimizer ideal = PowerOptimizer.builder().build(found.timeline());
      ideal.setBattery(BATTERY);
      found.level().ifPresent(ideal::setLevel);
      allowedGain = ideal.update(frame.micros()).gain();
    }
    return new Shown(
        frame.micros(),
        frame.format().id,
        then.brightness(),
        then.gain(),
        then.offset(),
        allowedGain);
  }

  Shown now() {
    float[] matrix = view.matrix();
    if (matrix[0] != matrix[6] || matrix[0] != matrix[12]) {
      throw new AssertionError("the filter changes the colours");
    }
    return new Shown(
        0,
        "",
        activity.getWindow().getAttributes().screenBrightness,
        matrix[0],
        matrix[4] / 255,
        1);
  }

  /**
   * Checks that each frame has found its own metadata, by rows of time, backlight, gain and offset.
   */
  static void assertFindsItsMetadata(List<Shown> shown, List<double[]> trace) {
    assertThat(shown).hasSameSizeAs(trace);
    for (int i = 0; i < shown.size(); i++) {
      assertThat(shown.get(i).allowedGain())
          .as("frame %d, %s", i, shown.get(i))
          .isCloseTo(trace.get(i)[2], within(1e-5));
    }
  }

  /** Also checks that the screen is dimmed, and never further than the metadata allows. */
  static void assertFollows(List<Shown> shown, List<double[]> trace) {
    assertFindsItsMetadata(shown, trace);
    assertThat(shown)
        .allMatch(frame -> frame.gain() <= frame.allowedGain() + 1e-5)
        .anyMatch(frame -> frame.gain() > 1.1);
  }
}

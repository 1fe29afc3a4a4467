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
 * The base of the Robolectric tests: an activity with a real ExoPlayer and a dimmer, and a server
 * with test media on loopback. After each test it checks that a grey's luminance has stayed within
 * 3 % of what the user's brightness gives.
 */
abstract class PlayerTestBase {
  static final int BATTERY = 55;

  /**
   * The window's brightness and the view's gain and offset when a frame was shown.
   *
   * @param brightness the window's override; negative if there is none
   * @param allowedGain the gain that the frame's metadata allows on an ideal screen
   */
  record ShownFrame(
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
  static final class InspectableTextureView extends TextureView {
    InspectableTextureView(Context context) {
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
  final FixedBandwidthMeter bandwidth = new FixedBandwidthMeter();
  final List<String> fetchResults = new ArrayList<>();
  LoadControl loadControl = new DefaultLoadControl();
  Path folder;
  FileServer server;
  ActivityController<Activity> controller;
  Activity activity;
  InspectableTextureView view;
  Dimmer dimmer;
  ExoPlayer player;
  int setting;

  /**
   * How long a new gain takes to reach the viewer. A new brightness takes one refresh to reach the
   * ramp.
   */
  int pixelDelayMillis = 16;

  /** The largest relative error of a grey's luminance, since a test last set this to 0. */
  double worstError;

  private final ArrayDeque<Map.Entry<TimedRenderer.Frame, ShownFrame>> pendingFrames =
      new ArrayDeque<>();
  private final List<ShownFrame> history = new ArrayList<>();
  private SimulatedBacklight backlight;

  /** The app's own brightness, for the light that the viewer should get. */
  float appOverride = -1;

  @Before
  public void open() throws IOException, ReflectiveOperationException {
    TestMedia.make();
    folder = TestMedia.FOLDER;
    server = new FileServer(folder);
    openActivity();
    ShadowChoreographer.setFrameDelay(Duration.ofNanos(16_666_667));
    backlight = new SimulatedBacklight();
    setUserBrightness(204);
    setBattery(BATTERY, false);
  }

  void openActivity() {
    ShadowChoreographer.setPaused(false);
    // A refresh that was waiting for the clock would hold up the new window.
    ShadowLooper.idleMainLooper(17, TimeUnit.MILLISECONDS);
    controller = Robolectric.buildActivity(Activity.class).setup();
    activity = controller.get();
    view = new InspectableTextureView(activity);
    activity.setContentView(view);
    controller.windowFocusChanged(true);
    ShadowLooper.idleMainLooper();
    // From now on, a refresh waits for the clock.
    ShadowChoreographer.setPaused(true);
  }

  void setUserBrightness(int brightness) {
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
  void setBattery(int percent, boolean plugged) {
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
                fetchResults.add(error != null ? "error" : found ? "found" : "none"));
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

  /** Plays items, once their look-ups have ended and they are buffered. */
  void start(MediaItem... items) {
    startAfterLookups(items.length, items);
  }

  /** Plays an item once it is buffered, for tests in which no look-up ends. */
  void startWithoutLookup(MediaItem item) {
    startAfterLookups(0, item);
  }

  private void startAfterLookups(int lookups, MediaItem... items) {
    if (player == null) {
      build(builder());
    }
    player.setMediaItems(List.of(items));
    player.prepare();
    await(() -> fetchResults.size() == lookups && isBuffered());
    player.play();
  }

  /** Seeks, and lets the loading threads catch up while the player's clock stands still. */
  void seek(long millis) {
    int before = renderer.resets.get();
    player.pause();
    player.seekTo(millis);
    renderer.released.clear();
    pendingFrames.clear();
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
      advanceMillis(player.isPlaying() ? 0 : 10);
      LockSupport.parkNanos(500_000);
    }
  }

  /** Lets some time pass on Android's clock, a millisecond at a time, and watches the light. */
  void advanceMillis(int millis) {
    ShadowLooper.idleMainLooper();
    for (int i = 0; i < millis; i++) {
      ShadowLooper.idleMainLooper(1, TimeUnit.MILLISECONDS);
      if (!player.isReleased()) {
        Shadows.shadowOf(player.getPlaybackLooper()).idle();
      }
      ShadowLooper.idleMainLooper();
      recordLuminanceError();
      while (!renderer.released.isEmpty()
          && renderer.released.element().uptimeMillis() <= SystemClock.uptimeMillis()) {
        pendingFrames.add(Map.entry(renderer.released.remove().frame(), currentOutput()));
      }
    }
  }

  private void recordLuminanceError() {
    history.add(currentOutput());
    try {
      backlight.follow(setting, ago(16).brightness());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(e.getMessage(), e);
    }
    double light = backlight.light() * Math.pow(ago(pixelDelayMillis).gain(), 2.2);
    worstError =
        Math.max(worstError, Math.abs(light / backlight.lightFor(setting, appOverride) - 1));
  }

  private ShownFrame ago(int millis) {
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
            fetchResults);
  }

  /** Plays until this many more frames have been shown. */
  List<ShownFrame> playFrames(int frames) {
    List<ShownFrame> shown = new ArrayList<>();
    for (int waited = 0; shown.size() < frames; waited++) {
      assertThat(waited).as(this::playerState).isLessThan(10_000 + 100 * frames);
      if (!pendingFrames.isEmpty()) {
        shown.add(shown(pendingFrames.element().getKey(), pendingFrames.remove().getValue()));
      } else if (player.isLoading() && player.getTotalBufferedDuration() < 1000) {
        await(() -> !player.isLoading() || player.getTotalBufferedDuration() >= 1000);
      } else {
        advanceMillis(1);
      }
    }
    return shown;
  }

  private ShownFrame shown(TimedRenderer.Frame frame, ShownFrame then) {
    FrameLookup.Frame lookedUp = new FrameLookup().next(frame.micros(), frame.format(), 1);
    double allowedGain = 1;
    if (lookedUp.timeline() != null) {
      PowerOptimizer ideal = PowerOptimizer.builder().build(lookedUp.timeline());
      ideal.setBattery(BATTERY);
      lookedUp.level().ifPresent(ideal::setLevel);
      allowedGain = ideal.update(frame.micros()).gain();
    }
    return new ShownFrame(
        frame.micros(),
        frame.format().id,
        then.brightness(),
        then.gain(),
        then.offset(),
        allowedGain);
  }

  ShownFrame currentOutput() {
    float[] matrix = view.matrix();
    if (matrix[0] != matrix[6] || matrix[0] != matrix[12]) {
      throw new AssertionError("the filter changes the colours");
    }
    return new ShownFrame(
        0,
        "",
        activity.getWindow().getAttributes().screenBrightness,
        matrix[0],
        matrix[4] / 255,
        1);
  }

  /**
   * Checks each frame's allowed gain against the trace of {@code simulate}, whose rows are time,
   * backlight, gain and offset.
   */
  static void assertEachFrameHasItsMetadata(List<ShownFrame> shown, List<double[]> trace) {
    assertThat(shown).hasSameSizeAs(trace);
    for (int i = 0; i < shown.size(); i++) {
      assertThat(shown.get(i).allowedGain())
          .as("frame %d, %s", i, shown.get(i))
          .isCloseTo(trace.get(i)[2], within(1e-5));
    }
  }

  /**
   * Checks that each frame has its own metadata, and that the screen is dimmed but never further
   * than the metadata allows.
   */
  static void assertDimsByMetadata(List<ShownFrame> shown, List<double[]> trace) {
    assertEachFrameHasItsMetadata(shown, trace);
    assertThat(shown)
        .allMatch(frame -> frame.gain() <= frame.allowedGain() + 1e-5)
        .anyMatch(frame -> frame.gain() > 1.1);
  }
}

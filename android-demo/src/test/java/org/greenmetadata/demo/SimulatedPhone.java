package org.greenmetadata.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.robolectric.Shadows.shadowOf;

import android.app.Activity;
import android.app.Application;
import android.content.Intent;
import android.graphics.Bitmap;
import android.graphics.Canvas;
import android.graphics.SurfaceTexture;
import android.media.MediaCodecInfo;
import android.media.MediaFormat;
import android.os.BatteryManager;
import android.os.Looper;
import android.provider.Settings;
import android.view.TextureView;
import android.view.View;
import android.view.ViewGroup;
import android.widget.TextView;
import androidx.media3.exoplayer.ExoPlayer;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.greenmetadata.testing.Programs;
import org.greenmetadata.testing.Project;
import org.junit.After;
import org.junit.Before;
import org.robolectric.Robolectric;
import org.robolectric.RuntimeEnvironment;
import org.robolectric.android.controller.ActivityController;
import org.robolectric.shadows.MediaCodecInfoBuilder;
import org.robolectric.shadows.ShadowChoreographer;
import org.robolectric.shadows.ShadowLooper;
import org.robolectric.shadows.ShadowMediaCodec;
import org.robolectric.shadows.ShadowMediaCodecList;
import org.robolectric.util.ReflectionHelpers;

/**
 * The base of the Robolectric tests: a phone on battery that runs one of the app's activities.
 * Media3's own video renderer plays, with a decoder that makes empty pictures.
 */
@SuppressWarnings("deprecation") // Only addAssetPath gives Robolectric assets without a manifest.
abstract class SimulatedPhone {
  final Application application = RuntimeEnvironment.getApplication();
  ActivityController<? extends Activity> controller;
  Activity activity;

  @Before
  public void switchOn() {
    if (System.getProperties().putIfAbsent("assets.made", "true") == null) {
      Programs.Result result =
          Programs.run(Programs.java(List.of("-Dproject.root=" + Project.ROOT), Assets.class));
      assertThat(result.exit()).as("%s", result).isZero();
    }
    application.getAssets().addAssetPath(Path.of(Assets.ZIP).toAbsolutePath().toString());
    MediaCodecInfo.CodecProfileLevel level = new MediaCodecInfo.CodecProfileLevel();
    level.profile = MediaCodecInfo.CodecProfileLevel.AVCProfileHigh;
    level.level = MediaCodecInfo.CodecProfileLevel.AVCLevel51;
    MediaFormat format = new MediaFormat();
    format.setString(MediaFormat.KEY_MIME, MediaFormat.MIMETYPE_VIDEO_AVC);
    ShadowMediaCodecList.addCodec(
        MediaCodecInfoBuilder.newBuilder()
            .setName("avc")
            .setCapabilities(
                MediaCodecInfoBuilder.CodecCapabilitiesBuilder.newBuilder()
                    .setMediaFormat(format)
                    .setProfileLevels(new MediaCodecInfo.CodecProfileLevel[] {level})
                    .setColorFormats(
                        new int[] {MediaCodecInfo.CodecCapabilities.COLOR_FormatYUV420Flexible})
                    .build())
            .build());
    ShadowMediaCodec.addDecoder(
        "avc", new ShadowMediaCodec.CodecConfig(200_000, 16, (in, out) -> in.position(in.limit())));
    Settings.System.putInt(
        application.getContentResolver(), Settings.System.SCREEN_BRIGHTNESS, 200);
    setPlugged(false);
  }

  @After
  public void switchOff() {
    if (controller != null) {
      controller.close();
    }
  }

  @SuppressWarnings("deprecation") // Android sends this broadcast as a sticky one.
  void setPlugged(boolean plugged) {
    application.sendStickyBroadcast(
        new Intent(Intent.ACTION_BATTERY_CHANGED)
            .putExtra(BatteryManager.EXTRA_LEVEL, 80)
            .putExtra(BatteryManager.EXTRA_SCALE, 100)
            .putExtra(BatteryManager.EXTRA_VOLTAGE, (int) (1000 * SimulatedBattery.VOLTS))
            .putExtra(BatteryManager.EXTRA_PLUGGED, plugged ? 1 : 0));
  }

  void open(Class<? extends Activity> type, Intent intent) {
    controller = Robolectric.buildActivity(type, intent);
    activity = controller.get();
    activity.setTheme(android.R.style.Theme_Material_NoActionBar_Fullscreen);
    controller.setup().windowFocusChanged(true);
    ShadowLooper.idleMainLooper();
    ShadowChoreographer.setPaused(true);
    ShadowChoreographer.setFrameDelay(Duration.ofMillis(16));
  }

  /**
   * Lets time pass on Android's clock, which nearly stands still while the player reads its file.
   */
  void run(int millis) {
    for (int passed = 0; passed < millis; passed += 20) {
      // Robolectric has no compositor to hand a TextureView its surface.
      views(TextureView.class)
          .filter(view -> !view.isAvailable() && view.getSurfaceTextureListener() != null)
          .forEach(
              view -> {
                SurfaceTexture texture = new SurfaceTexture(0);
                ReflectionHelpers.setField(view, "mSurface", texture);
                view.getSurfaceTextureListener().onSurfaceTextureAvailable(texture, 480, 272);
              });
      shadowOf(Looper.getMainLooper()).idleFor(Duration.ofMillis(20));
      ExoPlayer player = player();
      if (player != null) {
        waitFor(
            () -> {
              shadowOf(player.getPlaybackLooper()).idle();
              ShadowLooper.idleMainLooper();
              return player.isReleased()
                  || !player.isLoading()
                  || player.getPlayerError() != null
                  || player.getTotalBufferedDuration() > 1000;
            });
        waitFor(() -> !isFetchingMetadata());
      }
    }
  }

  private static boolean isFetchingMetadata() {
    Thread[] threads = new Thread[2 * Thread.activeCount()];
    return Stream.of(threads)
        .limit(Thread.enumerate(threads))
        .anyMatch(
            thread ->
                thread.getName().equals("green-metadata")
                    && thread.getState() != Thread.State.TIMED_WAITING);
  }

  /** Waits for a condition that another thread brings about, and fails after 25 seconds. */
  static void waitFor(BooleanSupplier condition) {
    for (long deadline = System.currentTimeMillis() + 25_000; !condition.getAsBoolean(); ) {
      assertThat(System.currentTimeMillis()).as("waiting").isLessThan(deadline);
      LockSupport.parkNanos(5_000_000);
      // The player looks for a loader's error only as its clock moves.
      shadowOf(Looper.getMainLooper()).idleFor(Duration.ofMillis(1));
    }
  }

  ExoPlayer player() {
    Playback playback =
        activity instanceof MatchingActivity
            ? null
            : ReflectionHelpers.getField(activity, "playback");
    return playback == null ? null : playback.player;
  }

  float brightness() {
    return activity.getWindow().getAttributes().screenBrightness;
  }

  /** Returns all text on the screen. */
  String text() {
    return String.join("\n", views(TextView.class).map(TextView::getText).toList());
  }

  void press(String label) {
    views(TextView.class)
        .filter(view -> view.isClickable() && view.getText().toString().startsWith(label))
        .findFirst()
        .orElseThrow()
        .performClick();
  }

  <T extends View> Stream<T> views(Class<T> type) {
    List<View> all = new ArrayList<>(List.of(activity.getWindow().getDecorView()));
    for (int i = 0; i < all.size(); i++) {
      if (all.get(i) instanceof ViewGroup group) {
        for (int child = 0; child < group.getChildCount(); child++) {
          all.add(group.getChildAt(child));
        }
      }
    }
    return all.stream().filter(type::isInstance).map(type::cast);
  }

  /** Draws the screen, and leaves it in the target folder for a person to look at. */
  Bitmap screenshot(String name) throws IOException {
    View window = activity.getWindow().getDecorView();
    Bitmap bitmap =
        Bitmap.createBitmap(window.getWidth(), window.getHeight(), Bitmap.Config.ARGB_8888);
    window.draw(new Canvas(bitmap));
    try (OutputStream out = Files.newOutputStream(Path.of("target", name + ".png"))) {
      bitmap.compress(Bitmap.CompressFormat.PNG, 100, out);
    }
    return bitmap;
  }
}

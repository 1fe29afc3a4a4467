package org.greenmetadata.media3;

import static org.assertj.core.api.Assertions.assertThat;

import android.view.SurfaceView;
import androidx.media3.common.C;
import androidx.media3.datasource.DataSource;
import androidx.media3.datasource.DefaultDataSource;
import androidx.media3.exoplayer.drm.DrmSessionManager;
import androidx.media3.exoplayer.source.DefaultMediaSourceFactory;
import androidx.media3.exoplayer.source.MediaPeriod;
import androidx.media3.exoplayer.source.MediaSource;
import androidx.media3.exoplayer.trackselection.AdaptiveTrackSelection;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.greenmetadata.player.Adjustment;
import org.greenmetadata.player.Reason;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.robolectric.RobolectricTestRunner;

/** Checks that the dimmer fits into an app without changing how the app plays. */
@RunWith(RobolectricTestRunner.class)
public class AppIntegrationTest extends PlayerTestBase {

  @Test
  public void hlsKeepsTheAppsDrmProviderAndDataSourcesAndIsDimmed() {
    List<String> used = new CopyOnWriteArrayList<>();
    DataSource.Factory appsSources =
        () -> {
          used.add("data source");
          return new DefaultDataSource.Factory(activity).createDataSource();
        };
    build(
        builder()
            .mediaSourceSetup(
                factory ->
                    factory
                        .setDataSourceFactory(appsSources)
                        .setDrmSessionManagerProvider(
                            item -> {
                              used.add("DRM");
                              return DrmSessionManager.DRM_UNSUPPORTED;
                            })));
    start(item("ts/master.m3u8"));
    assertDimsByMetadata(playFrames(30), TestMedia.trace("a.ts").subList(0, 30));
    assertThat(used).contains("data source", "DRM");
  }

  @Test
  public void theFactorysOwnSettersReachHlsToo() {
    AtomicInteger asked = new AtomicInteger();
    MediaSource.Factory factory =
        builder()
            .mediaSourceSetup(plain -> plain.setLiveTargetOffsetMs(1234))
            .build()
            .mediaSourceFactory();
    MediaSource source =
        factory
            .setDrmSessionManagerProvider(
                item -> {
                  asked.incrementAndGet();
                  return DrmSessionManager.DRM_UNSUPPORTED;
                })
            .createMediaSource(item("ts/master.m3u8"));
    assertThat(source).isInstanceOf(TaggingSource.class);
    assertThat(source.getMediaItem().liveConfiguration.targetOffsetMs).isEqualTo(1234);
    assertThat(asked).hasPositiveValue();
  }

  /** An interface as a later Media3 may have it. */
  public interface FuturePeriod extends MediaPeriod {
    default long setEndPositionUs(long micros) {
      return C.TIME_END_OF_SOURCE;
    }
  }

  @Test
  public void aMethodOfALaterMedia3IsForwarded() throws Throwable {
    MediaPeriod inner =
        (MediaPeriod)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {FuturePeriod.class},
                (self, method, arguments) -> arguments[0]);
    TaggingPeriod wrapper = new TaggingPeriod(inner, null, true, 0);
    assertThat(
            wrapper.invoke(
                wrapper.proxy,
                FuturePeriod.class.getMethod("setEndPositionUs", long.class),
                new Object[] {7L}))
        .isEqualTo(7L);
  }

  private void assertTheAppsListenerGetsFrames(boolean lcd) {
    AtomicInteger frames = new AtomicInteger();
    build(
        builder()
            .lcd(lcd)
            .frameListener((micros, release, format, mediaFormat) -> frames.incrementAndGet()));
    dimmer.attach(player, lcd ? new SurfaceView(activity) : view);
    if (lcd) {
      start(item("a.mp4"));
    } else {
      startWithoutLookup(item("a.mp4"));
    }
    playFrames(5);
    dimmer.close();
    playFrames(10);
    assertThat(frames).hasValueGreaterThanOrEqualTo(15);
  }

  @Test
  public void theAppsFrameListenerWorksWithoutAnLcd() {
    assertTheAppsListenerGetsFrames(false);
  }

  @Test
  public void theAppsFrameListenerWorksWithASurfaceView() {
    assertTheAppsListenerGetsFrames(true);
  }

  @Test
  public void aListenerThatTheAppHasSetItselfStaysWhileNothingCanBeDimmed() {
    for (boolean lcd : new boolean[] {false, true}) {
      build(builder().lcd(lcd));
      dimmer.close();
      AtomicInteger frames = new AtomicInteger();
      player.setVideoFrameMetadataListener(
          (micros, release, format, media) -> frames.incrementAndGet());
      dimmer = builder().lcd(lcd).build();
      dimmer.attach(player, lcd ? new SurfaceView(activity) : view);
      player.setMediaSource(
          new DefaultMediaSourceFactory(activity).createMediaSource(item("a.mp4")));
      player.prepare();
      await(() -> frames.get() > 0);
      player.release();
    }
  }

  @Test
  public void theGainMovesWithTheVideoToAnotherViewOfTheActivity() {
    start(item("a.mp4"));
    for (boolean closesFirst : new boolean[] {false, true}) {
      DimmedWindow window = dimmer.showIn(activity, view);
      seek(3000);
      double gain = playFrames(40).get(39).gain();
      assertThat(gain).isGreaterThan(1.2);
      InspectableTextureView earlier = view;
      view = new InspectableTextureView(activity);
      activity.addContentView(view, earlier.getLayoutParams());
      player.setVideoTextureView(view);
      if (closesFirst) {
        window.close();
      }
      dimmer.showIn(activity, view);
      assertThat(currentOutput().gain()).isGreaterThan(0.97 * gain);
      assertThat(earlier.matrix()[0]).isEqualTo(1);
      advanceMillis(1500);
    }
  }

  @Test
  public void aPlayerThatOutlivesItsActivityDimsTheNextActivity() {
    start(item("a.mp4"));
    playFrames(1);
    for (boolean viaAttach : new boolean[] {true, false}) {
      controller.pause().stop().destroy();
      assertThat(currentOutput().isUndimmed()).isTrue();
      assertThat(dimmer.reason()).contains(Reason.NOT_FULL_SCREEN);
      openActivity();
      player.setVideoTextureView(view);
      if (viaAttach) {
        dimmer.attach(player, view);
      } else {
        dimmer.showIn(activity, view);
      }
      advanceMillis(300);
      worstError = 0;
      advanceMillis(100);
      assertThat(currentOutput().gain()).isGreaterThan(1.05);
      assertThat(currentOutput().brightness()).isBetween(0.1f, 0.75f);
      assertThat(dimmer.reason()).isEmpty();
    }
  }

  @Test
  public void aDimmerOfAServiceDimsOnceAWindowIsShown() {
    Dimmer serviceDimmer =
        Dimmer.builder(activity.getApplication(), new DefaultDataSource.Factory(activity))
            .lcd(true)
            .listener((item, found, error) -> fetchResults.add("ended"))
            .build();
    build(serviceDimmer, new AdaptiveTrackSelection.Factory());
    dimmer.showIn(activity, view).close();
    start(item("a.mp4"));
    assertThat(playFrames(5)).allMatch(ShownFrame::isUndimmed);
    try (DimmedWindow window = dimmer.showIn(activity, view)) {
      assertThat(playFrames(10).get(9).gain()).isGreaterThan(1.05);
      assertThat(window.applied()).isEqualTo(dimmer.adjustment());
      // The new window waits for the old one's ramp, or it would mistake that override for the
      // app's.
      dimmer.attach(player, view);
      assertThat(dimmer.reason()).contains(Reason.OTHER_PLAYER);
    }
    advanceMillis(1000);
    assertThat(dimmer.reason()).isEmpty();
  }

  @Test
  public void theSwitchAndTheLevelAreFollowed() {
    build(builder());
    player.setPlaybackSpeed(0.02f);
    start(item("a.mp4"));
    dimmer.setLevel(0);
    advanceMillis(3000);
    double lossless = currentOutput().gain();
    dimmer.setLevel(5);
    advanceMillis(2000);
    assertThat(currentOutput().gain()).isGreaterThan(1.05 * lossless);
    dimmer.setEnabled(false);
    advanceMillis(3000);
    assertThat(currentOutput().isUndimmed()).isTrue();
    assertThat(dimmer.reason()).contains(Reason.SWITCHED_OFF);
  }

  @Test
  public void theAppsOwnSinkGetsTheGain() {
    build(builder());
    List<Adjustment> applied = new ArrayList<>();
    dimmer.attach(
        player,
        adjustment -> {
          applied.add(adjustment);
          new TextureFilter(view).apply(adjustment);
        });
    start(item("a.mp4"));
    assertDimsByMetadata(playFrames(20), TestMedia.trace("a.mp4").subList(0, 20));
    assertThat(applied).last().isEqualTo(dimmer.adjustment());
  }
}

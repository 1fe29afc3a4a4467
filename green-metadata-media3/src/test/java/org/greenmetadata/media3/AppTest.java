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

/** The dimmer fits into an app, and changes nothing of how that plays. */
@RunWith(RobolectricTestRunner.class)
public class AppTest extends Cinema {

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
    assertFollows(show(30), Media.trace("a.ts").subList(0, 30));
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
  public interface GrownPeriod extends MediaPeriod {
    default long setEndPositionUs(long micros) {
      return C.TIME_END_OF_SOURCE;
    }
  }

  @Test
  public void aMethodThatTheWrapperHasNeverHeardOfIsPassedOn() throws Throwable {
    MediaPeriod inner =
        (MediaPeriod)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {GrownPeriod.class},
                (self, method, arguments) -> arguments[0]);
    TaggingPeriod wrapper = new TaggingPeriod(inner, null, true, 0);
    assertThat(
            wrapper.invoke(
                wrapper.proxy,
                GrownPeriod.class.getMethod("setEndPositionUs", long.class),
                new Object[] {7L}))
        .isEqualTo(7L);
  }

  private void assertTheAppHearsItsFrames(boolean lcd) {
    AtomicInteger frames = new AtomicInteger();
    build(
        builder()
            .lcd(lcd)
            .frameListener((micros, release, format, mediaFormat) -> frames.incrementAndGet()));
    dimmer.attach(player, lcd ? new SurfaceView(activity) : view);
    fetched.addAll(lcd ? List.of() : List.of("nothing is fetched"));
    start(item("a.mp4"));
    show(5);
    dimmer.close();
    show(10);
    assertThat(frames).hasValueGreaterThanOrEqualTo(15);
  }

  @Test
  public void theAppsFrameListenerWorksWithoutAnLcd() {
    assertTheAppHearsItsFrames(false);
  }

  @Test
  public void theAppsFrameListenerWorksWithASurfaceView() {
    assertTheAppHearsItsFrames(true);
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
      double gain = show(40).get(39).gain();
      assertThat(gain).isGreaterThan(1.2);
      Screen earlier = view;
      view = new Screen(activity);
      activity.addContentView(view, earlier.getLayoutParams());
      player.setVideoTextureView(view);
      if (closesFirst) {
        window.close();
      }
      dimmer.showIn(activity, view);
      assertThat(now().gain()).isGreaterThan(0.97 * gain);
      assertThat(earlier.matrix()[0]).isEqualTo(1);
      run(1500);
    }
  }

  @Test
  public void aPlayerThatOutlivesItsActivityDimsTheNext() {
    start(item("a.mp4"));
    show(1);
    for (boolean theOlderWay : new boolean[] {true, false}) {
      controller.pause().stop().destroy();
      assertThat(now().isUndimmed()).isTrue();
      assertThat(dimmer.reason()).contains(Reason.NOT_FULL_SCREEN);
      openActivity();
      player.setVideoTextureView(view);
      if (theOlderWay) {
        dimmer.attach(player, view);
      } else {
        dimmer.showIn(activity, view);
      }
      run(300);
      worstError = 0;
      run(100);
      assertThat(now().gain()).isGreaterThan(1.05);
      assertThat(now().brightness()).isBetween(0.1f, 0.75f);
      assertThat(dimmer.reason()).isEmpty();
    }
  }

  @Test
  public void aDimmerOfAServiceDimsOnceAWindowIsShown() {
    Dimmer ofAService =
        Dimmer.builder(activity.getApplication(), new DefaultDataSource.Factory(activity))
            .lcd(true)
            .listener((item, found, error) -> fetched.add("ended"))
            .build();
    build(ofAService, new AdaptiveTrackSelection.Factory());
    dimmer.showIn(activity, view).close();
    start(item("a.mp4"));
    assertThat(show(5)).allMatch(Shown::isUndimmed);
    try (DimmedWindow window = dimmer.showIn(activity, view)) {
      assertThat(show(10).get(9).gain()).isGreaterThan(1.05);
      assertThat(window.applied()).isEqualTo(dimmer.adjustment());
      // A second attachment waits for the first one's ramp, or it would take that for the app's.
      dimmer.attach(player, view);
      assertThat(dimmer.reason()).contains(Reason.OTHER_PLAYER);
    }
    run(1000);
    assertThat(dimmer.reason()).isEmpty();
  }

  @Test
  public void theSwitchAndTheLevelAreFollowed() {
    build(builder());
    player.setPlaybackSpeed(0.02f);
    start(item("a.mp4"));
    dimmer.setLevel(0);
    run(3000);
    double lossless = now().gain();
    dimmer.setLevel(5);
    run(2000);
    assertThat(now().gain()).isGreaterThan(1.05 * lossless);
    dimmer.setEnabled(false);
    run(3000);
    assertThat(now().isUndimmed()).isTrue();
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
    assertFollows(show(20), Media.trace("a.mp4").subList(0, 20));
    assertThat(applied).last().isEqualTo(dimmer.adjustment());
  }
}

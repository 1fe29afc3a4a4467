package org.greenmetadata.media3;

import androidx.media3.common.C;
import androidx.media3.common.MediaItem;
import androidx.media3.datasource.DataSource;
import androidx.media3.exoplayer.hls.HlsManifest;
import androidx.media3.exoplayer.hls.HlsMediaSource;
import androidx.media3.exoplayer.source.ClippingMediaSource;
import androidx.media3.exoplayer.source.MediaSource;
import androidx.media3.exoplayer.upstream.LoadErrorHandlingPolicy;
import java.util.Comparator;
import org.greenmetadata.internal.Ticks;
import org.jspecify.annotations.Nullable;

/**
 * HLS sources whose extractors are tapped. Only this class and {@link HlsExtractors} need Media3's
 * HLS module.
 */
final class HlsSources {
  /** Media3 puts a segment's first sample, which may be sound, at the playlist's time for it. */
  private static final long GREATEST_SKEW_MICROS = 300_000;

  /** A playlist's durations are rounded. This is under half of any frame. */
  private static final long SLACK_MICROS = 4000;

  private static final long LENGTH_SLACK_MICROS = 600_000;

  private HlsSources() {}

  static MediaSource create(
      MediaItem item, DataSource.Factory sources, @Nullable LoadErrorHandlingPolicy policy) {
    HlsMediaSource.Factory factory =
        new HlsMediaSource.Factory(sources).setExtractorFactory(new HlsExtractors());
    MediaSource source =
        (policy == null ? factory : factory.setLoadErrorHandlingPolicy(policy))
            .createMediaSource(item);
    MediaItem.ClippingConfiguration clip = item.clippingConfiguration;
    return clip.equals(MediaItem.ClippingConfiguration.UNSET)
        ? source
        : new ClippingMediaSource.Builder(source)
            .setStartPositionUs(clip.startPositionUs)
            .setEndPositionUs(clip.endPositionUs)
            .setEnableInitialDiscontinuity(!clip.startsAtKeyFrame)
            .setAllowDynamicClippingUpdates(clip.relativeToLiveWindow)
            .setRelativeToDefaultPosition(clip.relativeToDefaultPosition)
            .build();
  }

  /**
   * Returns a track on the player's clock, from when the player shows the first picture of some
   * segment. It is null if the track is not for this playlist, as after adverts were stitched in.
   */
  static @Nullable Stretches place(
      org.greenmetadata.Timeline track, @Nullable Object manifest, long firstPicture) {
    if (!(manifest instanceof HlsManifest hls) || firstPicture == C.TIME_UNSET) {
      return null;
    }
    long start = Ticks.toMicros(track.startTime(), track.format().timescale());
    long length = Ticks.toMicros(track.endTime(), track.format().timescale()) - start;
    if (!hls.mediaPlaylist.hasEndTag
        || Math.abs(length - hls.mediaPlaylist.durationUs) > LENGTH_SLACK_MICROS) {
      return null;
    }
    return hls.mediaPlaylist.segments.stream()
        .map(segment -> firstPicture - segment.relativeStartTimeUs)
        .filter(skew -> Math.abs(skew) <= GREATEST_SKEW_MICROS)
        .min(Comparator.comparingLong(Math::abs))
        .map(skew -> Stretches.of(track, skew - start - SLACK_MICROS))
        .orElse(null);
  }
}

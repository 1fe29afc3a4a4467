package org.greenmetadata.media3;

import androidx.media3.common.C;
import androidx.media3.exoplayer.hls.HlsManifest;
import androidx.media3.exoplayer.hls.HlsMediaSource;
import androidx.media3.exoplayer.source.MediaSource;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.greenmetadata.internal.Ticks;
import org.jspecify.annotations.Nullable;

/**
 * Taps the extractors of Media3's HLS sources, and lines a metadata track up with their playlists.
 * Only this class and {@link HlsExtractors} need Media3's HLS module.
 */
final class HlsSources {
  /** Media3 puts a segment's first sample, which may be sound, at the playlist's time for it. */
  private static final long GREATEST_SKEW_MICROS = 300_000;

  /** A playlist's durations are rounded. This is under half of any frame. */
  private static final long SLACK_MICROS = 4000;

  private static final long LENGTH_SLACK_MICROS = 600_000;

  private HlsSources() {}

  /**
   * Gives our extractors to the HLS factory inside a {@code DefaultMediaSourceFactory}, so that all
   * of the app's settings still apply. Media3 has no way in, so its fields are searched, by type
   * because R8 renames them. If that fails, HLS plays as ever and is not dimmed.
   *
   * @return whether the factory was found
   */
  static boolean tap(MediaSource.Factory defaultFactory) {
    for (Object part : fieldsOf(defaultFactory)) {
      for (Object field : fieldsOf(part)) {
        if (field instanceof Map<?, ?> factories) {
          for (Object factory : factories.values()) {
            if (factory instanceof HlsMediaSource.Factory hls) {
              hls.setExtractorFactory(new HlsExtractors());
              return true;
            }
          }
        }
      }
    }
    return false;
  }

  private static List<Object> fieldsOf(Object owner) {
    List<Object> values = new ArrayList<>();
    try {
      for (Field field : owner.getClass().getDeclaredFields()) {
        if (!field.getType().isPrimitive() && !Modifier.isStatic(field.getModifiers())) {
          field.setAccessible(true);
          Optional.ofNullable(field.get(owner)).ifPresent(values::add);
        }
      }
    } catch (IllegalAccessException | RuntimeException closed) {
      // The platform's own classes are closed, and hold no factory.
    }
    return values;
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

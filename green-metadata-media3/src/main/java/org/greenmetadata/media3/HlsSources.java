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
 * Installs {@link TappingHlsExtractors} in Media3's HLS factory, and aligns a metadata track with
 * an HLS playlist. Only these two classes need Media3's HLS module, which an app may leave out.
 */
final class HlsSources {
  /**
   * How far a segment's first picture may be from the playlist's time for it. Media3 aligns the
   * first sample with that time, and the first sample may be audio.
   */
  private static final long GREATEST_SKEW_MICROS = 300_000;

  /**
   * Allows for the rounding of a playlist's durations. It is under half of any frame's duration.
   */
  private static final long SLACK_MICROS = 4000;

  /**
   * A track whose length differs from the playlist's by more than this belongs to another playlist.
   */
  private static final long LENGTH_SLACK_MICROS = 600_000;

  private HlsSources() {}

  /**
   * Installs our extractors in the HLS factory inside a {@code DefaultMediaSourceFactory}, so that
   * all of the app's settings still apply. Media3 has no accessor for that factory, so it is found
   * by reflection, and by type because R8 renames fields. If that fails, HLS plays undimmed.
   *
   * @return whether the factory was found
   */
  static boolean installExtractors(MediaSource.Factory defaultFactory) {
    for (Object part : fieldsOf(defaultFactory)) {
      for (Object field : fieldsOf(part)) {
        if (field instanceof Map<?, ?> factories) {
          for (Object factory : factories.values()) {
            if (factory instanceof HlsMediaSource.Factory hls) {
              hls.setExtractorFactory(new TappingHlsExtractors());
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
      // The platform's classes refuse reflection, and hold no HLS factory anyway.
    }
    return values;
  }

  /**
   * Moves a metadata track onto the player's clock. Returns null if the track does not fit the
   * playlist, as after adverts were stitched in.
   *
   * @param firstPictureMicros the player's time for a picture that starts a segment; it may be any
   *     of the playlist's segments
   */
  static @Nullable TimelineSlicer align(
      org.greenmetadata.Timeline track, @Nullable Object manifest, long firstPictureMicros) {
    if (!(manifest instanceof HlsManifest hls) || firstPictureMicros == C.TIME_UNSET) {
      return null;
    }
    long start = Ticks.toMicros(track.startTime(), track.format().timescale());
    long length = Ticks.toMicros(track.endTime(), track.format().timescale()) - start;
    if (!hls.mediaPlaylist.hasEndTag
        || Math.abs(length - hls.mediaPlaylist.durationUs) > LENGTH_SLACK_MICROS) {
      return null;
    }
    return hls.mediaPlaylist.segments.stream()
        .map(segment -> firstPictureMicros - segment.relativeStartTimeUs)
        .filter(skew -> Math.abs(skew) <= GREATEST_SKEW_MICROS)
        .min(Comparator.comparingLong(Math::abs))
        .map(skew -> TimelineSlicer.of(track, skew - start - SLACK_MICROS))
        .orElse(null);
  }
}

package org.greenmetadata.media3;

import androidx.media3.common.C;
import androidx.media3.common.ColorInfo;
import androidx.media3.common.Format;
import androidx.media3.common.MimeTypes;
import java.util.OptionalInt;
import org.greenmetadata.Timeline;
import org.greenmetadata.player.Reason;
import org.jspecify.annotations.Nullable;

/**
 * Finds each frame's metadata, on the playback thread. It hands out only a stretch of the timeline,
 * which is quick to prepare and can grow as a transport stream's sections arrive.
 */
final class FrameLookup {
  /** Longer than the slowest ramp of a slow display. */
  private static final long STRETCH_MICROS = 40_000_000;

  private static final long LONGEST_RENEWAL_MICROS = 2_000_000;
  private static final long SHORTEST_RENEWAL_MICROS = 200_000;

  /**
   * What is known of one frame.
   *
   * @param micros its time in its period
   * @param timeline the metadata from about this frame on; the same object until it is renewed
   * @param level the quality level that an energy budget has picked for it
   * @param obstacle why it must not be dimmed
   */
  record Frame(
      long micros, @Nullable Timeline timeline, OptionalInt level, @Nullable Reason obstacle) {}

  private @Nullable PeriodTag tag;
  private @Nullable Timeline stretch;
  private long lastMicros;
  private long renewAt;

  Frame next(long micros, Format format, float speed) {
    Reason obstacle = obstacleOf(format);
    if (obstacle != null || !(format.customData instanceof PeriodTag own)) {
      stretch = null;
      return new Frame(micros, null, OptionalInt.empty(), obstacle);
    }
    if (stretch == null || !own.equals(tag) || micros < lastMicros || micros >= renewAt) {
      tag = own;
      renew(own.stretches(format), micros, speed);
    }
    lastMicros = micros;
    BudgetSelection budgeted = own.period().budgeted;
    return new Frame(
        micros, stretch, budgeted == null ? OptionalInt.empty() : budgeted.levelAt(micros), null);
  }

  private static @Nullable Reason obstacleOf(Format format) {
    if (format.drmInitData != null || format.cryptoType != C.CRYPTO_TYPE_NONE) {
      return Reason.PROTECTED;
    }
    if (ColorInfo.isTransferHdr(format.colorInfo)
        || MimeTypes.VIDEO_DOLBY_VISION.equals(format.sampleMimeType)) {
      return Reason.HDR;
    }
    // Behind video effects, Media3 reports frames with a blank format and on another clock.
    boolean blank =
        format.sampleMimeType == null || MimeTypes.VIDEO_RAW.equals(format.sampleMimeType);
    return blank && format.customData == null ? Reason.ALTERED_PICTURE : null;
  }

  private void renew(@Nullable Stretches stretches, long micros, float speed) {
    try {
      stretch =
          stretches == null
              ? null
              : stretches.from(micros, (long) (STRETCH_MICROS * Math.max(1, speed)));
    } catch (IllegalArgumentException damagedMetadata) {
      // On this thread an exception would stop the film.
      stretch = null;
    }
    if (stretch != null) {
      // The backlight rises towards a stretch's end, so a short one is renewed soon.
      long left = stretch.endTime() - micros;
      renewAt =
          micros
              + Math.min(
                  left / 2,
                  Math.max(SHORTEST_RENEWAL_MICROS, Math.min(LONGEST_RENEWAL_MICROS, left / 16)));
    }
  }
}

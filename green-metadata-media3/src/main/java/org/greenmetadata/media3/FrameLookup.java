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
 * Finds each frame's metadata, on the playback thread. A frame gets only a slice of the timeline: a
 * short stretch from that frame on, which is renewed every few seconds. A slice is quick for the
 * controller to prepare, and can take in a transport stream's sections as they arrive.
 */
final class FrameLookup {
  /**
   * The length of a slice. It exceeds the longest backlight ramp, because the controller must look
   * that far ahead.
   */
  private static final long SLICE_MICROS = 40_000_000;

  private static final long LONGEST_RENEWAL_MICROS = 2_000_000;
  private static final long SHORTEST_RENEWAL_MICROS = 200_000;

  /**
   * One frame with its metadata.
   *
   * @param micros the frame's time in its period
   * @param timeline the metadata from about this frame on, or null. It is the same object until the
   *     slice is renewed.
   * @param level the quality level that an energy budget has picked for the frame
   * @param obstacle why the frame must not be dimmed, or null
   */
  record Frame(
      long micros, @Nullable Timeline timeline, OptionalInt level, @Nullable Reason obstacle) {}

  private @Nullable PeriodTag tag;
  private @Nullable Timeline slice;
  private long lastMicros;
  private long renewAt;

  Frame next(long micros, Format format, float speed) {
    Reason obstacle = obstacleOf(format);
    if (obstacle != null || !(format.customData instanceof PeriodTag frameTag)) {
      slice = null;
      return new Frame(micros, null, OptionalInt.empty(), obstacle);
    }
    if (slice == null || !frameTag.equals(tag) || micros < lastMicros || micros >= renewAt) {
      tag = frameTag;
      renew(frameTag.slicer(format), micros, speed);
    }
    lastMicros = micros;
    BudgetSelection budgetSelection = frameTag.period().budgetSelection;
    return new Frame(
        micros,
        slice,
        budgetSelection == null ? OptionalInt.empty() : budgetSelection.levelAt(micros),
        null);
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

  private void renew(@Nullable TimelineSlicer slicer, long micros, float speed) {
    try {
      slice =
          slicer == null ? null : slicer.slice(micros, (long) (SLICE_MICROS * Math.max(1, speed)));
    } catch (IllegalArgumentException damagedMetadata) {
      // On this thread an exception would stop the film.
      slice = null;
    }
    if (slice != null) {
      // The controller raises the backlight before a slice ends, so a short slice is renewed
      // sooner.
      long remaining = slice.endTime() - micros;
      renewAt =
          micros
              + Math.min(
                  remaining / 2,
                  Math.max(
                      SHORTEST_RENEWAL_MICROS, Math.min(LONGEST_RENEWAL_MICROS, remaining / 16)));
    }
  }
}

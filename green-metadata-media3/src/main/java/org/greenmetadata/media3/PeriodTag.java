package org.greenmetadata.media3;

import androidx.media3.common.C;
import androidx.media3.common.Format;
import java.util.OptionalInt;
import org.greenmetadata.media3.ItemLookup.ItemMetadata;
import org.jspecify.annotations.Nullable;

/**
 * The {@code customData} of a video's format. It travels from the media period to the renderer, so
 * that each rendered frame leads back to its item's metadata.
 *
 * @param period the period that the frames come from
 * @param sections the Green Metadata sections of a progressive transport stream; null for other
 *     media
 * @param hls what the HLS extractor has read; null for other media
 */
record PeriodTag(
    TaggingPeriod period, @Nullable SectionStore sections, @Nullable HlsExtractorState hls) {
  /** Media3 knows a DASH period's start only to the millisecond. */
  private static final long DASH_SLACK_MICROS = 1000;

  /**
   * Returns the metadata for a format's frames on the period's clock, or null if there is none so
   * far.
   */
  @Nullable TimelineSlicer slicer(Format format) {
    ItemMetadata metadata = period.metadata();
    if (period.source.isHls()) {
      if (hls == null || !period.isContent()) {
        return null;
      }
      // Sections in the segments, once a program with them is found, are preferred to a track.
      return metadata == null || hls.sections.program != 0
          ? hls.sections
          : HlsSources.align(
              metadata.video().timeline(), period.source.manifest(), hls.firstPictureMicros);
    }
    // A merged source puts a prefix and a colon before a format's ID. In a TS, the ID is
    // "program/PID".
    String id = String.valueOf(format.id).replaceFirst(".*:", "");
    if (metadata == null) {
      return sections == null
              || !period.isContent()
              || (id.matches("\\d+/\\d+") && !id.equals(sections.program + "/" + sections.videoPid))
          ? null
          : sections;
    }
    OptionalInt trackId = metadata.video().trackId();
    if (trackId.isPresent() && !id.equals(Integer.toString(trackId.getAsInt()))) {
      return null;
    }
    if (sections != null) {
      return sections.offset == C.TIME_UNSET
          ? null
          : TimelineSlicer.of(metadata.video().timeline(), sections.offset);
    }
    long start = period.presentationStartMicros;
    return TimelineSlicer.of(
        metadata.video().timeline(),
        -metadata.video().unappliedEditMicros() - (start == 0 ? 0 : start + DASH_SLACK_MICROS));
  }
}

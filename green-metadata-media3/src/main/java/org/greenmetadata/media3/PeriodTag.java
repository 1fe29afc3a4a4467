package org.greenmetadata.media3;

import androidx.media3.common.C;
import androidx.media3.common.Format;
import java.util.OptionalInt;
import org.greenmetadata.media3.ItemLookup.ItemMetadata;
import org.jspecify.annotations.Nullable;

/**
 * Travels in a video's format from its period to the renderer, so that each frame names the item
 * that it belongs to.
 *
 * @param sections those of the transport stream that the frames come from, if they do
 * @param hls the same for an HLS rendition
 */
record PeriodTag(TaggingPeriod period, @Nullable SectionStore sections, @Nullable HlsOrigin hls) {
  /** Media3 knows a DASH period's start only to the millisecond. */
  private static final long DASH_SLACK_MICROS = 1000;

  /** Returns the metadata for a format's frames, or null for none so far. */
  @Nullable Stretches stretches(Format format) {
    ItemMetadata found = period.found();
    if (period.source.isHls()) {
      if (hls == null || !period.isContent()) {
        return null;
      }
      return found == null || hls.sections.program != 0
          ? hls.sections
          : HlsSources.place(found.video().timeline(), period.source.manifest(), hls.firstPicture);
    }
    // Merged sources put a prefix before an ID. In a TS it is the program and the PID.
    String id = String.valueOf(format.id).replaceFirst(".*:", "");
    if (found == null) {
      return sections == null
              || !period.isContent()
              || (id.matches("\\d+/\\d+") && !id.equals(sections.program + "/" + sections.videoPid))
          ? null
          : sections;
    }
    OptionalInt trackId = found.video().trackId();
    if (trackId.isPresent() && !id.equals(Integer.toString(trackId.getAsInt()))) {
      return null;
    }
    if (sections != null) {
      return sections.offset == C.TIME_UNSET
          ? null
          : Stretches.of(found.video().timeline(), sections.offset);
    }
    long start = period.presentationStart;
    return Stretches.of(
        found.video().timeline(),
        -found.video().unappliedEditMicros() - (start == 0 ? 0 : start + DASH_SLACK_MICROS));
  }
}

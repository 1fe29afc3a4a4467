package org.greenmetadata.isobmff.internal.dash;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.generate.Violation;
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.internal.carriage.Shifts;
import org.greenmetadata.internal.carriage.TargetsNote;
import org.greenmetadata.isobmff.internal.boxes.GreenBoxes;
import org.greenmetadata.isobmff.internal.dash.Manifest.Period;
import org.greenmetadata.isobmff.internal.presentation.Run;
import org.jspecify.annotations.Nullable;

/**
 * Verifies the power indication tracks of a DASH manifest. Each {@code dipi} sample must be the
 * mean, over its segment, of the frame-by-frame dimming levels in the {@code dfce} track.
 */
public final class IndicationCheck {
  /** Another writer may round a mean clip level or a PSNR in dB the other way. */
  private static final int ROUNDING_TOLERANCE = 1;

  private IndicationCheck() {}

  /**
   * Returns the first segment of each period that states a wrong mean, timed in microseconds.
   *
   * @throws GreenMetadataException if a {@code dipi} or {@code depi} track is missing or damaged
   */
  public static List<Violation> violations(DashPresentation presentation) throws IOException {
    MetadataTracks tracks =
        new MetadataTracks(
            presentation.files,
            presentation.periods,
            GreenBoxes.SAMPLE_ENTRY,
            Indications.DISPLAY,
            Indications.DECODER);
    List<Violation> violations = new ArrayList<>();
    for (Period period : presentation.periods) {
      for (Representation decoderTrack : period.withCodec(Indications.DECODER)) {
        // Only the writer knows its decoding costs, so these tracks need only be readable.
        tracks.samples(period, decoderTrack, Indications::decodeDecoder);
      }
      List<Representation> dfceTracks = period.withCodec(GreenBoxes.SAMPLE_ENTRY);
      List<Representation> dipiTracks = period.withCodec(Indications.DISPLAY);
      if (!dfceTracks.isEmpty() && !dipiTracks.isEmpty()) {
        firstViolation(
                Shifts.moved(
                    tracks.display(dfceTracks.get(0)),
                    Run.NANOS,
                    period.start() - dfceTracks.get(0).offsetNanos()),
                tracks.samples(period, dipiTracks.get(0), Indications::decodeDisplay))
            .ifPresent(violations::add);
      }
    }
    return violations;
  }

  private static Optional<Violation> firstViolation(
      Timeline perFrame, NavigableMap<Long, Optional<MetadataSet>> means) {
    long[] times = perFrame.samples().stream().mapToLong(Sample::time).toArray();
    for (Map.Entry<Long, Optional<MetadataSet>> segment :
        means.headMap(means.lastKey()).entrySet()) {
      long start = segment.getKey();
      Timeline part = Shifts.part(perFrame, times, Run.NANOS, start, means.higherKey(start));
      String fault = difference(segment.getValue().get(), part);
      if (fault != null) {
        return Optional.of(
            new Violation(
                Violation.Rule.HONEST_PSNR,
                Ticks.toMicros(start, Run.NANOS),
                "the dipi track " + fault));
      }
    }
    return Optional.empty();
  }

  /** Says how a stated mean differs from the dfce samples' real mean; null if they agree. */
  private static @Nullable String difference(MetadataSet stated, Timeline perFrame) {
    if (TargetsNote.levelCount(perFrame.samples()) != stated.levelCount()) {
      return "has another number of levels than the dfce track";
    }
    MetadataSet mean = Indications.average(perFrame);
    for (int level = 0; level <= mean.levelCount(); level++) {
      if (Math.abs(stated.clipLevel(level) - mean.clipLevel(level)) > ROUNDING_TOLERANCE
          || Math.abs(stated.psnr(level) - mean.psnr(level)) > ROUNDING_TOLERANCE) {
        return Text.format(
            "states a clip level of %d and %d dB for level %d, but the dfce track's means are %d and %d dB",
            stated.clipLevel(level),
            stated.psnr(level),
            level,
            mean.clipLevel(level),
            mean.psnr(level));
      }
    }
    return null;
  }
}

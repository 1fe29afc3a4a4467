package org.greenmetadata.ts.internal.reading;

import java.util.ArrayList;
import java.util.List;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.jspecify.annotations.Nullable;

/** Collects a file's sections into a timeline, without the repeats. */
public final class TimelineCollector {
  private final List<Sample> samples = new ArrayList<>();
  private @Nullable MetadataFormat format;
  private boolean variantsChanged;
  private long lastTime = Long.MIN_VALUE;

  public void onFormat(MetadataFormat next) {
    variantsChanged |= format != null && !format.variants().equals(next.variants());
    format =
        format == null ? next : new MetadataFormat(next.timescale(), next.variants(), List.of());
  }

  public void onSample(Sample sample) {
    if (sample.time() > lastTime) {
      lastTime = sample.time();
      if (samples.isEmpty() || !samples.get(samples.size() - 1).sets().equals(sample.sets())) {
        samples.add(sample);
      }
    }
  }

  public Timeline timeline(long videoEnd, long damagedSections) throws GreenMetadataException {
    if (format == null || samples.isEmpty()) {
      throw new GreenMetadataException(
          "its Green Metadata stream has no readable section; "
              + damagedSections
              + " are damaged or lack a descriptor");
    }
    if (variantsChanged) {
      throw new GreenMetadataException(
          "its Green Metadata changes the display limits in mid-stream, which one timeline cannot hold");
    }
    try {
      return Timeline.of(format, samples, Math.max(videoEnd, lastTime + 1));
    } catch (IllegalArgumentException e) {
      throw new GreenMetadataException("its Green Metadata is damaged: " + e.getMessage());
    }
  }
}

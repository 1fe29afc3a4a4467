package org.greenmetadata.ts.internal.reading;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalLong;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.LongList;
import org.jspecify.annotations.Nullable;

/**
 * Collects a transport stream's Green Metadata sections into a timeline. Repeated sections merge,
 * and pictures whose sections are missing get a sample that dims nothing.
 */
public final class TimelineCollector implements MetadataScanner.Listener {
  private final List<Sample> sections = new ArrayList<>();

  /** Bit i is set if sections were lost just before {@code sections.get(i)}. */
  private final BitSet afterLoss = new BitSet();

  private final LongList pictureTimes = new LongList();

  /** The times of the pictures at which the PTS restarts, as where two recordings are joined. */
  private final LongList restarts = new LongList();

  private final SectionTimeout timeout = new SectionTimeout();
  private @Nullable MetadataFormat format;
  private boolean variantsChanged;

  @Override
  public void onFormat(MetadataFormat next) {
    variantsChanged |= format != null && !format.variants().equals(next.variants());
    format =
        format == null ? next : new MetadataFormat(next.timescale(), next.variants(), List.of());
  }

  @Override
  public void onSample(Sample sample, boolean lost) {
    if (lost) {
      afterLoss.set(sections.size());
    }
    Sample last = sections.isEmpty() ? null : sections.get(sections.size() - 1);
    if (last == null || sample.time() > last.time()) {
      timeout.add(sample);
      sections.add(
          last != null && last.sets().equals(sample.sets())
              ? last.withTime(sample.time())
              : sample);
    }
  }

  @Override
  public void onPicture(long time, boolean restart) {
    pictureTimes.add(time);
    if (restart) {
      restarts.add(time);
    }
  }

  /**
   * Builds the timeline, which ends at {@code videoEnd} in 90 kHz ticks or just after the last
   * section.
   *
   * @param listedInLastPmt whether the last PMT still lists the metadata
   */
  public Timeline timeline(long videoEnd, boolean listedInLastPmt, long damagedSections)
      throws GreenMetadataException {
    if (format == null || sections.isEmpty()) {
      throw new GreenMetadataException(
          "its Green Metadata stream has no readable section; "
              + damagedSections
              + " are damaged or lack a descriptor");
    }
    if (variantsChanged) {
      throw new GreenMetadataException(
          "its Green Metadata changes the display limits in mid-stream, which one timeline cannot hold");
    }
    long end = Math.max(videoEnd, sections.get(sections.size() - 1).time() + 1);
    long[] shown = pictureTimes.toArray();
    Arrays.sort(shown);
    afterLoss.set(sections.size(), !listedInLastPmt || afterLoss.get(sections.size()));
    Timeline.Builder timeline = Timeline.builder(format);
    for (int i = 0; i < sections.size(); i++) {
      Sample section = sections.get(i);
      timeline.add(section);
      gapStart(
              shown,
              section.time(),
              i + 1 < sections.size() ? sections.get(i + 1).time() : end,
              afterLoss.get(i + 1))
          .ifPresent(time -> timeline.add(section.undimmedAt(time)));
    }
    try {
      return timeline.build(end);
    } catch (IllegalArgumentException e) {
      throw new GreenMetadataException("its Green Metadata is damaged: " + e.getMessage());
    }
  }

  /** Returns the time of the first picture at which the PTS restarts, in 90 kHz ticks. */
  public OptionalLong firstRestart() {
    return restarts.size() == 0 ? OptionalLong.empty() : OptionalLong.of(restarts.get(0));
  }

  /**
   * Returns when to stop dimming between two sections, or empty if the earlier section holds until
   * the later one.
   *
   * @param shown the presentation times of all pictures, sorted
   * @param lost whether sections are known to be missing between the two
   */
  private OptionalLong gapStart(long[] shown, long time, long nextTime, boolean lost) {
    int first = LongList.floorIndex(shown, time) + 1;
    int last = LongList.floorIndex(shown, nextTime - 1);
    if (first > last) {
      return OptionalLong.empty();
    }
    // A join of two recordings breaks the continuity counter as a loss does, but the earlier
    // section still holds up to the join.
    int restart = restarts.floorIndex(time) + 1;
    long join = restart < restarts.size() ? restarts.get(restart) : Long.MAX_VALUE;
    boolean joined = lost && join <= nextTime;
    long lastBeforeJoin =
        joined ? shown[Math.max(first, LongList.floorIndex(shown, join - 1))] : shown[last];
    if (lastBeforeJoin - time >= timeout.ticks() || (lost && !joined)) {
      return OptionalLong.of(shown[first]);
    }
    return joined && join < nextTime ? OptionalLong.of(join) : OptionalLong.empty();
  }
}

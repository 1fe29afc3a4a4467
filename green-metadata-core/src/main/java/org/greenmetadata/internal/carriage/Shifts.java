package org.greenmetadata.internal.carriage;

import java.util.ArrayList;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.LongUnaryOperator;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.LongList;
import org.greenmetadata.internal.Ticks;

/** Shifts, rescales and cuts metadata timelines. */
public final class Shifts {
  private Shifts() {}

  /** Converts a timeline to another timescale, and then adds {@code shift} ticks to its times. */
  public static Timeline moved(Timeline timeline, long timescale, long shift) {
    long from = timeline.format().timescale();
    return retimed(timeline, timescale, time -> Ticks.rescale(time, from, timescale) + shift);
  }

  /**
   * Maps each sample's time by a function that must not decrease. If several samples get the same
   * time, the last of them is kept.
   */
  public static Timeline retimed(Timeline timeline, long timescale, LongUnaryOperator newTime) {
    NavigableMap<Long, Sample> samples = new TreeMap<>();
    for (Sample sample : timeline.samples()) {
      long time = newTime.applyAsLong(sample.time());
      samples.put(time, sample.withTime(time));
    }
    return Timeline.of(
        timeline.format().withTimescale(timescale),
        new ArrayList<>(samples.values()),
        Math.max(samples.lastKey() + 1, newTime.applyAsLong(timeline.endTime())));
  }

  /**
   * Cuts out the span from {@code from} up to {@code to}, in ticks. Where the span reaches beyond
   * the timeline, the first or last sample is extended.
   */
  public static Timeline part(Timeline timeline, long from, long to) {
    long[] times = timeline.samples().stream().mapToLong(Sample::time).toArray();
    return part(timeline, times, timeline.format().timescale(), from, to);
  }

  /** Cuts out a span on another clock, on which the samples start at {@code times}. */
  public static Timeline part(Timeline timeline, long[] times, long timescale, long from, long to) {
    Timeline.Builder part = Timeline.builder(timeline.format().withTimescale(timescale));
    int index = Math.max(0, LongList.floorIndex(times, from));
    part.add(timeline.samples().get(index).withTime(from));
    for (index++; index < times.length && times[index] < to; index++) {
      if (index + 1 == times.length || times[index + 1] > times[index]) {
        part.add(timeline.samples().get(index).withTime(times[index]));
      }
    }
    return part.build(to);
  }
}

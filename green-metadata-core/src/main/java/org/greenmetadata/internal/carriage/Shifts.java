package org.greenmetadata.internal.carriage;

import java.util.ArrayList;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.LongUnaryOperator;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.Ticks;

/** Moves and cuts timelines. */
public final class Shifts {
  private Shifts() {}

  /** Returns a timeline in another timescale, with {@code shift} of its ticks added. */
  public static Timeline moved(Timeline timeline, long timescale, long shift) {
    long from = timeline.format().timescale();
    return retimed(timeline, timescale, time -> Ticks.rescale(time, from, timescale) + shift);
  }

  /** Gives each sample a new time, which must not fall. Of several at one time, the last stays. */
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

  /** Returns the samples in force from one time to another. The nearest fills any margin. */
  public static Timeline part(Timeline timeline, long from, long to) {
    Timeline.Builder part = Timeline.builder(timeline.format());
    long first = Math.max(timeline.startTime(), Math.min(timeline.endTime() - 1, from));
    part.add(timeline.sampleAt(first).get().withTime(from));
    timeline.samples().stream()
        .filter(sample -> sample.time() > from && sample.time() < to)
        .forEach(part::add);
    return part.build(to);
  }
}

package org.greenmetadata.media3;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.Ticks;
import org.jspecify.annotations.Nullable;

/**
 * Hands out a video's metadata in slices: short timelines that begin at the frame being played, on
 * the clock of the player's period. Times are in microseconds. Thread-safe.
 */
interface TimelineSlicer {
  /**
   * Returns up to {@code length} of metadata from the frame at {@code micros} on, or null if that
   * frame has none.
   */
  @Nullable Timeline slice(long micros, long length);

  /**
   * Returns a slicer for a whole timeline.
   *
   * @param offset what is added to the timeline's times to get the period's
   */
  static TimelineSlicer of(Timeline whole, long offset) {
    long timescale = whole.format().timescale();
    return (micros, length) -> {
      Sample first = whole.sampleAtMicros(micros - offset).orElse(null);
      if (first == null) {
        return null;
      }
      List<Sample> all = whole.samples();
      List<Sample> samples = new ArrayList<>();
      long end = Ticks.toMicros(whole.endTime(), timescale) + offset;
      for (int i = Collections.binarySearch(all, first, Comparator.comparingLong(Sample::time));
          i < all.size();
          i++) {
        long time = Ticks.toMicros(all.get(i).time(), timescale) + offset;
        if (time > micros + length) {
          end = time;
          break;
        }
        if (samples.isEmpty() || time > samples.get(samples.size() - 1).time()) {
          samples.add(all.get(i).withTime(time));
        }
      }
      return Timeline.of(
          whole.format().withTimescale(Ticks.MICROS),
          samples,
          Math.max(end, samples.get(samples.size() - 1).time() + 1));
    };
  }
}

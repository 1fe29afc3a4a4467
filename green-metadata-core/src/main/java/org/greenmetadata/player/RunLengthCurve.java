package org.greenmetadata.player;

import java.util.Arrays;
import java.util.function.ToIntFunction;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.LongList;
import org.greenmetadata.internal.Ticks;

/**
 * One value of a timeline's samples, such as a clip level, over time. Run {@code i} has {@code
 * values[i]} from {@code starts[i]} on, and neighbouring runs differ. Times are in microseconds.
 */
final class RunLengthCurve {
  final long[] starts;
  final int[] values;
  final long end;

  RunLengthCurve(Timeline timeline, ToIntFunction<Sample> value) {
    long timescale = timeline.format().timescale();
    long[] times = new long[timeline.samples().size()];
    int[] all = new int[times.length];
    int count = 0;
    for (Sample sample : timeline.samples()) {
      all[count] = value.applyAsInt(sample);
      if (count == 0 || all[count] != all[count - 1]) {
        times[count++] = Ticks.toMicros(sample.time(), timescale);
      }
    }
    starts = Arrays.copyOf(times, count);
    values = Arrays.copyOf(all, count);
    end = Ticks.toMicros(timeline.endTime(), timescale);
  }

  /** Returns the index of the run that covers a time, or -1 outside the timeline. */
  int indexAt(long micros) {
    return micros >= end ? -1 : LongList.floorIndex(starts, micros);
  }

  long endOf(int run) {
    return run + 1 < starts.length ? starts[run + 1] : end;
  }
}

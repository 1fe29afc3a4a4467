package org.greenmetadata.toolkit.internal.page;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds the frames with the lowest of some figure, from different moments of a video. */
final class WorstMoments {
  private static final long APART_MICROS = 1_000_000;

  private record Scored(long micros, double figure) {}

  private final Map<Long, Scored> bySecond = new HashMap<>();

  void add(long micros, double figure) {
    bySecond.merge(
        Math.floorDiv(micros, APART_MICROS),
        new Scored(micros, figure),
        (old, next) -> next.figure() < old.figure() ? next : old);
  }

  /** Returns the times of up to this many, the worst first. */
  List<Long> worst(int count) {
    List<Long> times = new ArrayList<>();
    for (Scored frame :
        bySecond.values().stream()
            .sorted(Comparator.comparingDouble(Scored::figure).thenComparingLong(Scored::micros))
            .toList()) {
      if (times.size() < count
          && times.stream().allMatch(time -> Math.abs(time - frame.micros()) >= APART_MICROS)) {
        times.add(frame.micros());
      }
    }
    return times;
  }
}

package org.greenmetadata.toolkit.internal.page;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the frames with the lowest score, such as a PSNR. They are at least a second apart, so that
 * the report does not show one scene several times.
 */
final class WorstMoments {
  private static final long APART_MICROS = 1_000_000;

  private record ScoredFrame(long micros, double score) {}

  private final Map<Long, ScoredFrame> bySecond = new HashMap<>();

  void add(long micros, double score) {
    bySecond.merge(
        Math.floorDiv(micros, APART_MICROS),
        new ScoredFrame(micros, score),
        (old, next) -> next.score() < old.score() ? next : old);
  }

  /** Returns the times in microseconds of up to {@code count} frames, the worst first. */
  List<Long> worst(int count) {
    List<Long> times = new ArrayList<>();
    for (ScoredFrame frame :
        bySecond.values().stream()
            .sorted(
                Comparator.comparingDouble(ScoredFrame::score)
                    .thenComparingLong(ScoredFrame::micros))
            .toList()) {
      if (times.size() < count
          && times.stream().allMatch(time -> Math.abs(time - frame.micros()) >= APART_MICROS)) {
        times.add(frame.micros());
      }
    }
    return times;
  }
}

package org.greenmetadata.client.internal;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** A set of positions in a file, kept as ranges that neither overlap nor touch. */
final class ByteRanges {
  private final NavigableMap<Long, Long> endsByStart = new TreeMap<>();

  /** Returns the first position from this one on that is not in the set. */
  long nextAbsent(long position) {
    Map.Entry<Long, Long> range = endsByStart.floorEntry(position);
    return range == null ? position : Math.max(position, range.getValue());
  }

  /** Returns where the next range starts after a position, or {@link Long#MAX_VALUE}. */
  long nextPresent(long absentPosition) {
    Long start = endsByStart.higherKey(absentPosition);
    return start == null ? Long.MAX_VALUE : start;
  }

  /** Adds a range of which no position is in the set yet. */
  void add(long start, long end) {
    Map.Entry<Long, Long> before = endsByStart.floorEntry(start);
    Long endAfter = endsByStart.remove(end);
    endsByStart.put(
        before != null && before.getValue() == start ? before.getKey() : start,
        endAfter == null ? end : endAfter);
  }
}

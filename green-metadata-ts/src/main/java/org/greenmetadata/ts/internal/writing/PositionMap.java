package org.greenmetadata.ts.internal.writing;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/** Places in the input whose position in the output is wanted. Some are the starts of segments. */
public final class PositionMap {
  private record Placed(long inputPosition, long index, boolean startsSegment) {}

  private final NavigableMap<Long, Boolean> ahead = new TreeMap<>();
  private final ArrayDeque<Placed> inLine = new ArrayDeque<>();
  private final Map<Long, Long> results = new HashMap<>();
  private long nextPosition = Long.MAX_VALUE;
  private long nextIndex = Long.MAX_VALUE;

  public void add(long inputPosition, boolean startsSegment) {
    ahead.merge(inputPosition, startsSegment, Boolean::logicalOr);
    nextPosition = ahead.firstKey();
  }

  /** Returns where a marked place has got to, once the stream is written. */
  public long outputPosition(long inputPosition) {
    return Objects.requireNonNull(results.get(inputPosition));
  }

  /**
   * Notes the input position of the packet that gets this index, and returns whether a segment
   * starts.
   */
  boolean arrive(long inputPosition, long index) {
    boolean starts = false;
    while (inputPosition >= nextPosition) {
      boolean startsSegment = Objects.requireNonNull(ahead.remove(nextPosition));
      inLine.add(new Placed(nextPosition, index, startsSegment));
      starts |= startsSegment;
      nextIndex = Math.min(nextIndex, index);
      nextPosition = ahead.isEmpty() ? Long.MAX_VALUE : ahead.firstKey();
    }
    return starts;
  }

  long nextPosition() {
    return nextPosition;
  }

  long nextIndex() {
    return nextIndex;
  }

  boolean isAt(long index) {
    return index >= nextIndex;
  }

  boolean startsSegmentAt(long index) {
    return inLine.stream().anyMatch(mark -> mark.index() <= index && mark.startsSegment());
  }

  /** Notes the output position of the packet with this index. */
  void leave(long index, long outputPosition) {
    while (!inLine.isEmpty() && inLine.element().index() <= index) {
      results.put(inLine.remove().inputPosition(), outputPosition);
    }
    nextIndex = inLine.isEmpty() ? Long.MAX_VALUE : inLine.element().index();
  }

  void finish(long outputSize) {
    leave(Long.MAX_VALUE, outputSize);
    ahead.keySet().forEach(position -> results.put(position, outputSize));
  }
}

package org.greenmetadata.ts.internal.writing;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/**
 * Maps chosen byte positions of a transport stream to where they lie after packets were added or
 * dropped, so that the output can be cut into the same HLS segments and byte ranges. Positions are
 * added first, noted as their packets enter and leave the delay line, and looked up at the end.
 */
public final class PositionMap {
  private record Placed(long inputPosition, long index, boolean startsSegment) {}

  /** The added positions that the input has not reached, and whether a segment starts at each. */
  private final NavigableMap<Long, Boolean> ahead = new TreeMap<>();

  private final ArrayDeque<Placed> inLine = new ArrayDeque<>();
  private final Map<Long, Long> results = new HashMap<>();
  private long nextPosition = Long.MAX_VALUE;
  private long nextIndex = Long.MAX_VALUE;

  /** Asks for a position to be mapped, and says whether a segment starts there. */
  public void add(long inputPosition, boolean startsSegment) {
    ahead.merge(inputPosition, startsSegment, Boolean::logicalOr);
    nextPosition = ahead.firstKey();
  }

  /** Returns where an added position lies in the output, once the stream is written. */
  public long outputPosition(long inputPosition) {
    return Objects.requireNonNull(results.get(inputPosition));
  }

  /**
   * Notes that the packet at an input position enters the delay line with this index, and returns
   * whether it starts a segment.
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

  /** Returns the first added position that the input has not reached. */
  long nextPosition() {
    return nextPosition;
  }

  /** Returns the index of the first waiting packet whose output position is wanted. */
  long nextIndex() {
    return nextIndex;
  }

  boolean hasPositionAt(long index) {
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

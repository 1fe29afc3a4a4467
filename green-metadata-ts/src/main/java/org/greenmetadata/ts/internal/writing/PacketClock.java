package org.greenmetadata.ts.internal.writing;

import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * Estimates when each transport packet is delivered, in 90 kHz ticks, by interpolating between
 * anchors: the packets that carry a PCR, or those that carry a DTS. Packets are known by their
 * index in the input.
 */
final class PacketClock {
  private record Anchor(long index, long time) {}

  private final ArrayDeque<Anchor> ahead = new ArrayDeque<>();
  private @Nullable Anchor last;
  private long latest = Long.MIN_VALUE;
  private long inserted;

  /** Adds an anchor. A time before an earlier anchor's is raised to it. */
  void add(long index, long time) {
    latest = Math.max(latest, time);
    ahead.add(new Anchor(index, latest));
  }

  /** Returns the index of the last anchor still ahead whose time is at most this, or -1. */
  long lastIndexUpTo(long time) {
    long index = -1;
    for (Anchor anchor : ahead) {
      if (anchor.time() > time) {
        break;
      }
      index = anchor.index();
    }
    return index;
  }

  long nextAnchor() {
    return ahead.isEmpty() ? Long.MAX_VALUE : ahead.element().index();
  }

  /** Notes that the packet with this index has been written. */
  void passed(long index) {
    while (!ahead.isEmpty() && ahead.element().index() <= index) {
      last = ahead.remove();
      inserted = 0;
    }
  }

  /** Notes an inserted packet, which delays the packets between it and the next anchor. */
  void inserted() {
    inserted++;
  }

  /** Returns whether there are anchors on both sides to interpolate between. */
  boolean isRunning() {
    return last != null && !ahead.isEmpty();
  }

  /**
   * Returns the time of a packet inserted before the one with this index. Outside the anchors it is
   * the nearest anchor's time, and without any it is -infinity.
   */
  double timeAt(long index) {
    Anchor next = ahead.peek();
    if (last == null || next == null) {
      return last != null ? last.time() : next != null ? next.time() : Double.NEGATIVE_INFINITY;
    }
    return last.time() + step(0) * (index - last.index() + inserted);
  }

  /**
   * Returns the ticks from one packet to the next, if this many more are inserted before the next
   * anchor; 0 if unknown.
   */
  double step(long toInsert) {
    Anchor next = ahead.peek();
    return last == null || next == null
        ? 0
        : (double) (next.time() - last.time())
            / (next.index() - last.index() + inserted + toInsert);
  }
}

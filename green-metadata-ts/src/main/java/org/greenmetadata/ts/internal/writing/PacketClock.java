package org.greenmetadata.ts.internal.writing;

import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/** Gives each packet a time, by interpolating between those that carry one. */
final class PacketClock {
  private record Anchor(long index, long time) {}

  private final ArrayDeque<Anchor> ahead = new ArrayDeque<>();
  private @Nullable Anchor last;
  private long latest = Long.MIN_VALUE;
  private long inserted;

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

  /** Notes an inserted packet, which moves those after it. */
  void inserted() {
    inserted++;
  }

  boolean isRunning() {
    return last != null && !ahead.isEmpty();
  }

  /**
   * Returns the latest time that the place before a packet can have; -infinity if none is known.
   */
  double timeAt(long index) {
    Anchor next = ahead.peek();
    if (last == null || next == null) {
      return last != null ? last.time() : next != null ? next.time() : Double.NEGATIVE_INFINITY;
    }
    return last.time() + step(0) * (index - last.index() + inserted);
  }

  /** Returns the time from one packet to the next, if this many more are inserted nearby. */
  double step(long toInsert) {
    Anchor next = ahead.peek();
    return last == null || next == null
        ? 0
        : (double) (next.time() - last.time())
            / (next.index() - last.index() + inserted + toInsert);
  }
}

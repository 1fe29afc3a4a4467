package org.greenmetadata.ts.internal.reading;

import org.greenmetadata.ts.internal.packets.Packets;

/** Follows one PID's continuity counter, to tell lost and repeated packets. */
final class ContinuityChecker {
  enum Step {
    NEXT,
    REPEAT,
    JUMP
  }

  private int last = -1;

  /** Some muxers never count, and their packets are no repeats. */
  private boolean counts;

  /** Takes a packet with a payload. */
  Step push(byte[] bytes, int at) {
    int before = last;
    last = Packets.counter(bytes, at);
    if (before < 0 || (last == before && !counts)) {
      return Step.NEXT;
    }
    counts = true;
    return last == before ? Step.REPEAT : last == (before + 1) % 16 ? Step.NEXT : Step.JUMP;
  }
}

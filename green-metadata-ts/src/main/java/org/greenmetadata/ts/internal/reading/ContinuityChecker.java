package org.greenmetadata.ts.internal.reading;

import org.greenmetadata.ts.internal.packets.Packets;

/** Follows the continuity_counter of one PID, to detect lost and repeated transport packets. */
final class ContinuityChecker {
  enum Step {
    NEXT,
    REPEAT,
    JUMP
  }

  private int last = -1;

  /** Whether the counter has ever changed. Some muxers leave it constant, which is not a repeat. */
  private boolean counts;

  /**
   * Takes the PID's next packet that has a payload, and returns how its counter follows the last.
   */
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

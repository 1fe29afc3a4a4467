package org.greenmetadata.player;

import org.greenmetadata.ContrastWindow;
import org.jspecify.annotations.Nullable;

/** Where the optimizer should be at a time. Calls do not allocate. */
interface Goals {
  /**
   * Returns the clip level for a tier; 255 without metadata.
   *
   * @param startsHold whether the output changes now, and so cannot change again for an interval
   */
  int clipLevel(int tier, long micros, boolean startsHold);

  /** Returns the contrast window, or null for none. */
  @Nullable ContrastWindow window(long micros);

  /** Readies a tier that follows one level. This may allocate. */
  default void prepare(int tier) {}

  /** Learns how often the optimizer gets to take a step. */
  default void sawFramePeriod(long micros) {}
}

package org.greenmetadata.player;

import org.greenmetadata.ContrastWindow;
import org.jspecify.annotations.Nullable;

/**
 * Supplies the clip level and the contrast window that a {@link PowerOptimizer} should move towards
 * at each presentation time. A <em>tier</em> is the index of a quality: one of the policy's battery
 * ranges, or a fixed quality level. Times are in microseconds. Look-ups do not allocate.
 */
interface ClipLevelSource {
  /**
   * Returns the clip level to aim for in a tier; 255 where there is no metadata.
   *
   * @param startsHold whether the optimizer's output changes now, and so cannot change again for an
   *     interval
   */
  int clipLevel(int tier, long micros, boolean startsHold);

  /** Returns the contrast window, or null for none. */
  @Nullable ContrastWindow window(long micros);

  /** Prepares look-ups in a tier that follows a fixed quality level. This may allocate. */
  default void prepare(int tier) {}

  /** Reports the time between two frames, which limits how often the optimizer can step. */
  default void reportFramePeriod(long micros) {}
}

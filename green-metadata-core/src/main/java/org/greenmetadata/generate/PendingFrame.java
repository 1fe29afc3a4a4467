package org.greenmetadata.generate;

import org.greenmetadata.picture.Histogram;

/** A frame that the generator holds in its look-ahead, until its clip levels are planned. */
final class PendingFrame {
  /** The presentation time in ticks. */
  final long time;

  final Histogram histogram;

  /** The lowest allowed clip level for each of the quality levels 0 to N. */
  final int[] floors;

  /** The neighbouring frames that are dimmed alike with this one. */
  final FrameGroup group;

  /**
   * For each variant: whether values may change at this frame, because the variant's interval has
   * passed since the last such frame.
   */
  final boolean[] mayChange;

  /** For each variant: the planned clip levels and window. The entries are null until then. */
  final PlannedValues[] values;

  PendingFrame(long time, Histogram histogram, int[] floors, FrameGroup group, int variants) {
    this.floors = floors;
    this.time = time;
    this.histogram = histogram;
    this.group = group;
    this.mayChange = new boolean[variants];
    this.values = new PlannedValues[variants];
  }
}

package org.greenmetadata.generate;

import org.greenmetadata.picture.Histogram;

/** A frame inside the look-ahead. */
final class PendingFrame {
  final long time;
  final Histogram histogram;

  /** The floors of levels 0 to N. */
  final int[] needs;

  final FrameGroup group;

  /** For each variant: whether an interval has passed since the last frame that may change. */
  final boolean[] mayChange;

  /** For each variant, once planned. */
  final PlannedValues[] values;

  PendingFrame(long time, Histogram histogram, int[] needs, FrameGroup group, int variants) {
    this.needs = needs;
    this.time = time;
    this.histogram = histogram;
    this.group = group;
    this.mayChange = new boolean[variants];
    this.values = new PlannedValues[variants];
  }
}

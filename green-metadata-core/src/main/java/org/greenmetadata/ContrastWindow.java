package org.greenmetadata;

import org.greenmetadata.internal.Checks;

/**
 * The 8-bit values to stretch over the display's whole range at the lowest level. Immutable.
 *
 * @param lower the value shown as black, 1 to 255; the wire format uses 0 for "no window"
 * @param upper the value shown as white, 0 to 255. Generated windows are at least as wide as the
 *     lowest clip level; another writer's may not be.
 */
public record ContrastWindow(int lower, int upper) {
  /** Checks the ranges. */
  public ContrastWindow {
    Checks.range("lower bound", lower, 1, 255);
    Checks.range("upper bound", upper, 0, 255);
  }
}

package org.greenmetadata;

import org.greenmetadata.internal.Checks;

/**
 * The range of 8-bit pixel values that a player stretches from black to white, to win back contrast
 * at a sample's last quality level, which dims furthest. Values outside the window are clipped.
 * Immutable.
 *
 * @param lower the value shown as black, 1 to 255; the wire format uses 0 for "no window"
 * @param upper the value shown as white, 0 to 255. In this library's windows, {@code upper - lower}
 *     is at least the last quality level's clip level (the highest value that its backlight can
 *     show); another writer's may be narrower.
 */
public record ContrastWindow(int lower, int upper) {
  /**
   * Creates a window.
   *
   * @param lower the value shown as black, 1 to 255
   * @param upper the value shown as white, 0 to 255
   * @throws IllegalArgumentException if a bound is out of range
   */
  public ContrastWindow {
    Checks.range("lower bound", lower, 1, 255);
    Checks.range("upper bound", upper, 0, 255);
  }
}

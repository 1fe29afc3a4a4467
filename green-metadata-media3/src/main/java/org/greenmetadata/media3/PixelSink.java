package org.greenmetadata.media3;

import org.greenmetadata.player.Adjustment;

/**
 * The app's own way to brighten the video's pixels, such as a shader that draws the player's
 * frames. It must show each new gain within a refresh or two, also while the picture stands still,
 * and it is called until the ramp after a close has ended.
 */
@FunctionalInterface
public interface PixelSink {
  /**
   * Applies the gain and the offset, on the main thread and together with the brightness. {@link
   * Adjustment#NONE} undoes it. The adjustment never changes, so any thread may keep it.
   *
   * @param adjustment what the pixels get from now on
   */
  void apply(Adjustment adjustment);
}

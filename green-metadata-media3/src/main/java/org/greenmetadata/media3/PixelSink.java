package org.greenmetadata.media3;

import org.greenmetadata.player.Adjustment;

/**
 * The app's own way to brighten the video's pixels, such as a shader that draws the player's
 * frames. It must show each new gain within a refresh or two, even while the picture stands still.
 * After the dimmer or its window is closed, the sink is still called until the brightness has
 * ramped back.
 */
@FunctionalInterface
public interface PixelSink {
  /**
   * Applies a gain and an offset to the pixels. It is called on the main thread, together with each
   * change of the brightness.
   *
   * @param adjustment what to apply from now on; {@link Adjustment#NONE} leaves the pixels as they
   *     are. It is immutable, so any thread may keep it.
   */
  void apply(Adjustment adjustment);
}

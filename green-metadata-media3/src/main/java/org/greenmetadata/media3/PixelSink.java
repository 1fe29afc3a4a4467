package org.greenmetadata.media3;

import org.greenmetadata.player.Adjustment;

/** The app's own way to brighten the video's pixels, such as an {@code RgbMatrix} effect. */
@FunctionalInterface
public interface PixelSink {
  /**
   * Applies the gain and the offset, on the main thread and together with the brightness. {@link
   * Adjustment#NONE} undoes it. The adjustment never changes, so any thread may keep it.
   */
  void apply(Adjustment adjustment);
}

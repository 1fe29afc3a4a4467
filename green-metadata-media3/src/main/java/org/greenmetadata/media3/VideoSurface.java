package org.greenmetadata.media3;

import android.view.TextureView;
import android.view.View;
import org.greenmetadata.player.Adjustment;

/** The surface that the video is drawn on, with the means to brighten its pixels if it has any. */
interface VideoSurface extends PixelSink {
  /** Returns the surface of a view. Only a {@link TextureView} can be filtered. */
  static VideoSurface of(View view) {
    return view instanceof TextureView texture ? new TextureFilter(texture) : new Unfiltered();
  }

  default boolean supportsGain() {
    return true;
  }

  default boolean isShown() {
    return true;
  }

  /** Returns false once the player has moved to another surface. */
  default boolean isPlayersSurface() {
    return true;
  }

  /**
   * A surface that cannot be brightened, such as a {@code SurfaceView}, whose pixels go straight to
   * the compositor.
   */
  final class Unfiltered implements VideoSurface {
    @Override
    public boolean supportsGain() {
      return false;
    }

    @Override
    public void apply(Adjustment adjustment) {
      throw new IllegalStateException("this surface takes no gain");
    }
  }
}

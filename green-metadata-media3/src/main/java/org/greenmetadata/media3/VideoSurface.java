package org.greenmetadata.media3;

import android.view.TextureView;
import android.view.View;
import org.greenmetadata.player.Adjustment;

/** Where the video is drawn, and how its pixels get their gain. */
interface VideoSurface extends PixelSink {
  /** Returns the surface of a view. Only a {@link TextureView} can be filtered. */
  static VideoSurface of(View view) {
    return view instanceof TextureView texture ? new TextureFilter(texture) : new Unfiltered();
  }

  default boolean takesAGain() {
    return true;
  }

  default boolean isShown() {
    return true;
  }

  /** Returns false once the player has moved to another surface. */
  default boolean showsThePlayer() {
    return true;
  }

  /** A surface whose pixels go straight to the compositor. */
  final class Unfiltered implements VideoSurface {
    @Override
    public boolean takesAGain() {
      return false;
    }

    @Override
    public void apply(Adjustment adjustment) {
      throw new IllegalStateException("this surface takes no gain");
    }
  }
}

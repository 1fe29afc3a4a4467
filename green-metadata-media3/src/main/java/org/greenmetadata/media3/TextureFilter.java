package org.greenmetadata.media3;

import android.graphics.ColorMatrixColorFilter;
import android.graphics.Paint;
import android.view.TextureView;
import org.greenmetadata.player.Adjustment;

/** Brightens a {@link TextureView} with a colour filter on its layer. */
final class TextureFilter implements VideoSurface {
  private final TextureView view;

  TextureFilter(TextureView view) {
    this.view = view;
  }

  static Paint paintFor(Adjustment adjustment) {
    float gain = (float) adjustment.gain();
    float offset = (float) (255 * adjustment.offset());
    float[] rows = {
      gain, 0, 0, 0, offset, 0, gain, 0, 0, offset, 0, 0, gain, 0, offset, 0, 0, 0, 1, 0
    };
    Paint paint = new Paint();
    paint.setColorFilter(new ColorMatrixColorFilter(rows));
    return paint;
  }

  @Override
  public boolean isShown() {
    return view.isShown();
  }

  /**
   * The player sets a listener on the view that it draws on, and removes it when it moves to
   * another.
   */
  @Override
  public boolean isPlayersSurface() {
    return view.getSurfaceTextureListener() != null;
  }

  @Override
  public void apply(Adjustment adjustment) {
    view.setLayerPaint(
        adjustment.gain() == 1 && adjustment.offset() == 0 ? new Paint() : paintFor(adjustment));
  }
}

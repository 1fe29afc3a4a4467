package org.greenmetadata.demo;

import android.content.Context;
import android.widget.FrameLayout;
import androidx.media3.common.Player;
import androidx.media3.common.VideoSize;

/**
 * Holds the video's view, and sizes itself to the largest rectangle with the video's aspect ratio
 * that fits.
 */
final class AspectRatioLayout extends FrameLayout implements Player.Listener {
  private float aspectRatio = 16f / 9;

  AspectRatioLayout(Context context) {
    super(context);
  }

  @Override
  public void onVideoSizeChanged(VideoSize size) {
    if (size.width > 0 && size.height > 0) {
      aspectRatio = size.width * size.pixelWidthHeightRatio / size.height;
      requestLayout();
    }
  }

  @Override
  protected void onMeasure(int widthSpec, int heightSpec) {
    float width =
        Math.min(MeasureSpec.getSize(widthSpec), MeasureSpec.getSize(heightSpec) * aspectRatio);
    super.onMeasure(
        MeasureSpec.makeMeasureSpec(Math.round(width), MeasureSpec.EXACTLY),
        MeasureSpec.makeMeasureSpec(Math.round(width / aspectRatio), MeasureSpec.EXACTLY));
  }
}

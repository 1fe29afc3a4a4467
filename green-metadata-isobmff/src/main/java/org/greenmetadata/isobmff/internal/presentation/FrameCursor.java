package org.greenmetadata.isobmff.internal.presentation;

import java.io.IOException;
import org.greenmetadata.picture.Picture;

/**
 * A cursor over the decoded frames of one encoding of a film: an HLS or DASH rendition, or the
 * clear source video. Times are nanoseconds on the presentation's clock.
 */
interface FrameCursor {
  /** The time of a cursor that has passed its last frame. */
  long ENDED = Long.MAX_VALUE;

  /**
   * Returns the rendition's {@linkplain Rendition#position place in its playlist or period}, or -1
   * for the source video. The number identifies the encoding across periods and discontinuities.
   */
  int position();

  /** Returns the frame's time, or {@link #ENDED}. */
  long frameTime();

  /** Returns whether the frame is the first after a gap, a discontinuity or a change of period. */
  boolean startsRun();

  /**
   * Returns whether measuring the frame can tell how far to dim it. If not, as for an HDR or a
   * damaged frame, the frame stays undimmed.
   */
  boolean isMeasurable();

  /** Returns the frame, which is valid until {@link #advance}. */
  Picture picture();

  void advance() throws IOException;
}

package org.greenmetadata.isobmff.internal.presentation;

import java.io.IOException;
import org.greenmetadata.picture.Picture;

/** A cursor over the frames of one rendition, or of the source video, in presentation time. */
interface Encoding {
  long ENDED = Long.MAX_VALUE;

  /** Returns a number that is the same for this encoding in every stretch. */
  int position();

  /** Returns the frame's time, or {@link #ENDED}. */
  long nextTime();

  /** Returns whether the frame is the first of a run, so that the one before ended another. */
  boolean startsRun();

  /** Returns whether the frame may be dimmed. */
  boolean isMeasurable();

  /** Returns the frame, which is valid until {@link #advance}. */
  Picture picture();

  void advance() throws IOException;
}

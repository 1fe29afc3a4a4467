package org.greenmetadata.isobmff.internal.ladder;

import java.io.IOException;
import org.greenmetadata.picture.Picture;

/** A cursor over one encoding's frames, on the presentation's clock. */
public interface Encoding {
  long NANOS = 1_000_000_000;
  long ENDED = Long.MAX_VALUE;

  /** Returns the frame's time, or {@link #ENDED}. */
  long nextTime();

  boolean isMeasurable();

  /** Returns the frame, which is valid until {@link #advance}. */
  Picture picture();

  void advance() throws IOException;
}

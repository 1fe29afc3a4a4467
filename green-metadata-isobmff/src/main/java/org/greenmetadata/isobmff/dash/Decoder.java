package org.greenmetadata.isobmff.dash;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import org.greenmetadata.Transfer;
import org.greenmetadata.picture.Picture;

/** Decodes a representation for a {@link DashWriter}, so that this module needs no codec. */
@FunctionalInterface
public interface Decoder {
  /** Starts to decode a representation's segments, joined into one file. */
  Frames open(SeekableByteChannel file) throws IOException;

  /** A cursor over decoded frames in presentation order. It is used by one thread. */
  interface Frames extends Closeable {
    /** Moves to the next frame, at first to the first, and returns false at the end. */
    boolean advance() throws IOException;

    /** Returns the ticks a second of the times. */
    long timescale();

    /** Returns the frame's presentation time in ticks. */
    long time();

    /** Returns the frame's duration in ticks. */
    long duration();

    /** Returns the frame, which need only be valid until the next call of {@link #advance}. */
    Picture picture();

    /**
     * Returns the frame's transfer function. A video that starts as HDR stays out of the display
     * track.
     */
    default Transfer transfer() {
      return Transfer.SDR;
    }

    /**
     * Returns false for a frame that a player may show with other pixels or at another time. It is
     * not dimmed.
     */
    default boolean isMeasurable() {
      return true;
    }
  }
}

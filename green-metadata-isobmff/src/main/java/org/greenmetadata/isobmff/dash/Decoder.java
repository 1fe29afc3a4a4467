package org.greenmetadata.isobmff.dash;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import org.greenmetadata.Transfer;
import org.greenmetadata.picture.Picture;

/** Decodes a video for a {@link DashWriter}, so that this module needs no codec of its own. */
@FunctionalInterface
public interface Decoder {
  /**
   * Starts to decode a video. Several videos may be open at once.
   *
   * @param file a representation's segments joined into one file, or the clear source video
   * @return a cursor before the first frame, which the writer closes
   * @throws IOException if the file cannot be read, or is no video that this decoder knows
   */
  Frames open(SeekableByteChannel file) throws IOException;

  /** A cursor over decoded frames in presentation order. It is used by one thread. */
  interface Frames extends Closeable {
    /**
     * Moves to the next frame. The first call moves to the first frame.
     *
     * @return false if the video has ended
     * @throws IOException if the video cannot be read or decoded
     */
    boolean advance() throws IOException;

    /** {@return the ticks per second that {@link #time} and {@link #duration} count in} */
    long timescale();

    /** {@return the frame's presentation time on the file's own clock, in ticks} */
    long time();

    /** {@return how long the frame is shown, in ticks} */
    long duration();

    /** {@return the frame's pixels, which need only be valid until the next {@link #advance}} */
    Picture picture();

    /**
     * {@return the frame's transfer function, by default SDR} A video whose first frame is HDR
     * stays out of the display tracks.
     */
    default Transfer transfer() {
      return Transfer.SDR;
    }

    /**
     * {@return whether players will show this frame with these pixels and at this time, by default
     * true} A damaged frame, for example, is not measurable, and is left undimmed.
     */
    default boolean isMeasurable() {
      return true;
    }
  }
}

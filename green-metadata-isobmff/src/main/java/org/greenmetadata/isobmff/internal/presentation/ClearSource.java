package org.greenmetadata.isobmff.internal.presentation;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Transfer;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.isobmff.dash.Decoder;
import org.greenmetadata.picture.Picture;
import org.jspecify.annotations.Nullable;

/**
 * The frames of the unencrypted video that a presentation was coded from, which are measured in
 * place of encrypted renditions. Its frames are shared out among the stretches (DASH periods, or
 * spans between HLS discontinuities) by time, and no frame is skipped between two stretches. Times
 * are nanoseconds, unless stated otherwise.
 */
final class ClearSource implements FrameCursor, Closeable {
  private final Decoder.Frames frames;
  private final Path file;
  private final long origin;
  private final long firstFrameTicks;

  /** The current frame's source time, which is {@link #origin} for the video's first frame. */
  private long time;

  /** The presentation time at which the previous frame ends. */
  private long end;

  /** The source time at which the current stretch ends. */
  private long until = ENDED;

  /** Presentation time minus source time, in the current stretch. */
  private long shift;

  /** Opens the video, whose first picture is shown at the presentation time {@code origin}. */
  ClearSource(Decoder decoder, Path file, long origin) throws IOException {
    this.file = file;
    this.origin = origin;
    try {
      frames = decoder.open(Files.newByteChannel(file));
    } catch (GreenMetadataException e) {
      throw withFileName(e);
    }
    try {
      firstFrameTicks = step() ? frames.time() : 0;
    } catch (IOException e) {
      frames.close();
      throw e;
    }
    time = origin;
  }

  /**
   * Limits the cursor to one stretch. The stretch ends where {@code next} starts, or with the
   * video.
   */
  void enter(MediaPresentation.Stretch stretch, MediaPresentation.@Nullable Stretch next) {
    shift = stretch.start() - stretch.sourceStart();
    until = next == null ? ENDED : next.sourceStart() - Run.SAME_TIME;
  }

  /**
   * Returns when the last frame ends, and refuses a video of another length than the presentation.
   */
  long checkEnd(MediaPresentation presentation) throws GreenMetadataException {
    presentation.checkEnd("the source " + file, end);
    return end;
  }

  @Override
  public int position() {
    return -1;
  }

  @Override
  public boolean startsRun() {
    return false;
  }

  @Override
  public long frameTime() {
    return time < until ? time + shift : ENDED;
  }

  @Override
  public boolean isMeasurable() {
    return frames.isMeasurable() && frames.transfer() == Transfer.SDR;
  }

  @Override
  public Picture picture() {
    return frames.picture();
  }

  @Override
  public void advance() throws IOException {
    end = time + shift + Ticks.rescale(frames.duration(), frames.timescale(), Run.NANOS);
    time =
        step()
            ? origin + Ticks.rescale(frames.time() - firstFrameTicks, frames.timescale(), Run.NANOS)
            : ENDED;
  }

  @Override
  public void close() throws IOException {
    frames.close();
  }

  private boolean step() throws IOException {
    try {
      return frames.advance();
    } catch (GreenMetadataException e) {
      throw withFileName(e);
    }
  }

  private GreenMetadataException withFileName(GreenMetadataException e) {
    return new GreenMetadataException("the source " + file + ": " + e.getMessage());
  }
}

package org.greenmetadata.ffmpeg;

import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.global.avutil;
import org.greenmetadata.Transfer;
import org.greenmetadata.picture.Picture;

/**
 * A decoded frame with its presentation time. The pixels are in native memory, so the frame must be
 * closed. Any thread may use it or close it.
 */
public final class VideoFrame implements AutoCloseable {
  private final AVFrame memory;
  private final Picture picture;
  private final long time;
  private final long duration;
  private final Transfer transfer;
  private final boolean measurable;
  private boolean closed;

  VideoFrame(AVFrame memory, Picture picture, DecodedPicture source) {
    this.memory = memory;
    this.picture = picture;
    this.time = source.time;
    this.duration = source.duration;
    this.transfer = source.transfer;
    this.measurable = source.trusted && transfer == Transfer.SDR;
  }

  /**
   * {@return the presentation time in the ticks of {@link VideoReader#timescale}} It is never
   * before the previous frame's, but in a damaged video it may be the same.
   */
  public long time() {
    return time;
  }

  /** {@return the duration in the reader's ticks, estimated if the container gives none} */
  public long duration() {
    return duration;
  }

  /** {@return the frame's transfer function, which can change within a video} */
  public Transfer transfer() {
    return transfer;
  }

  /**
   * {@return whether the frame may be dimmed} It may not if it is HDR, or if a player may show it
   * with other pixels or at another time: it is damaged, is predicted from a damaged picture, or
   * lies beside pictures that could not be decoded.
   */
  public boolean isMeasurable() {
    return measurable;
  }

  /**
   * {@return a view of the pixels} The view must not be used once this frame is closed.
   *
   * @throws IllegalStateException if the frame is closed
   */
  public synchronized Picture picture() {
    if (closed) {
      throw new IllegalStateException("the frame is closed");
    }
    return picture;
  }

  /** Frees the pixels. Closing again does nothing. */
  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      avutil.av_frame_free(memory);
    }
  }
}

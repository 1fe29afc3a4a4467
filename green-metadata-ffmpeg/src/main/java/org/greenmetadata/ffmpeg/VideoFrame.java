package org.greenmetadata.ffmpeg;

import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.global.avutil;
import org.greenmetadata.Transfer;
import org.greenmetadata.picture.Picture;

/** A decoded frame in native memory. Any thread may use it, and one must close it. */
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

  /** Returns the presentation time in the reader's ticks. It never falls, but may repeat. */
  public long time() {
    return time;
  }

  /** Returns the duration in the reader's ticks, estimated if the container gives none. */
  public long duration() {
    return duration;
  }

  /** Returns the frame's transfer function, which can change within a video. */
  public Transfer transfer() {
    return transfer;
  }

  /**
   * Returns whether the frame may be dimmed. It may not if it is HDR, or if a player may show it
   * with other pixels or at another time: it is damaged, refers to a damaged picture, or lies
   * beside pictures that could not be decoded.
   */
  public boolean isMeasurable() {
    return measurable;
  }

  /** Returns a view of the pixels. It must not be used once this frame is closed. */
  public synchronized Picture picture() {
    if (closed) {
      throw new IllegalStateException("the frame is closed");
    }
    return picture;
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      avutil.av_frame_free(memory);
    }
  }
}

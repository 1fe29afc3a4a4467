package org.greenmetadata.ffmpeg;

import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.global.avutil;
import org.greenmetadata.picture.Picture;

/** A decoded frame in native memory. Any thread may use it, and one must close it. */
public final class VideoFrame implements AutoCloseable {
  private final AVFrame memory;
  private final Picture picture;
  private final long time;
  private final long duration;
  private boolean closed;

  VideoFrame(AVFrame memory, Picture picture, long time, long duration) {
    this.memory = memory;
    this.picture = picture;
    this.time = time;
    this.duration = duration;
  }

  /** Returns the presentation time in the reader's ticks. It never falls, but may repeat. */
  public long time() {
    return time;
  }

  /** Returns the duration in the reader's ticks, estimated if the container gives none. */
  public long duration() {
    return duration;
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

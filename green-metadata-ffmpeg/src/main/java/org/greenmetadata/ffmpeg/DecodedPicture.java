package org.greenmetadata.ffmpeg;

import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;

import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.greenmetadata.Transfer;

/** A picture on its way from the decoder to the reader, and what is known of it so far. */
final class DecodedPicture {
  static final long NO_STAMP = Long.MIN_VALUE;

  /** The pixels, which whoever takes the picture frees. */
  final AVFrame frame;

  // From the decoder.
  long stamp = NO_STAMP;

  /** By the container or the codec, in ticks; 0 if neither tells. */
  long statedDuration;

  /** Whether it refers to no other picture. */
  boolean intra;

  /** Whether it refers to a picture that is shown later. */
  boolean reordered;

  /** Whether it was concealed, or lacks data or pictures that it refers to. */
  boolean damaged;

  /** For how many pictures from here on an error of the decoder may show; 0 without an error. */
  int errorReach;

  /** Whether it is the first after a switch to another PID or codec. */
  boolean switched;

  Transfer transfer = Transfer.SDR;

  // From the clock.
  long time;
  long duration;

  /** Whether a player may show it at another time. The decoder can know that too. */
  boolean mistimed;

  // From the judge.
  boolean trusted = true;

  DecodedPicture(AVFrame frame) {
    this.frame = frame;
  }

  void free() {
    av_frame_free(frame);
  }
}

package org.greenmetadata.ffmpeg;

import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;

import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.greenmetadata.Transfer;

/**
 * A decoded picture on its way through {@link PictureDecoder}, {@link FrameClock} and {@link
 * FrameJudge}, each of which fills in its own fields. Times are in the video's ticks.
 */
final class DecodedPicture {
  static final long NO_STAMP = Long.MIN_VALUE;

  /** The pixels, which whoever takes the picture frees. */
  final AVFrame frame;

  // Set by PictureDecoder.

  /** The presentation timestamp in the stream, or {@link #NO_STAMP}. */
  long stamp = NO_STAMP;

  /** The duration that the container or the codec states; 0 if neither does. */
  long statedDuration;

  /** Whether the picture is coded without reference to any other. */
  boolean intra;

  /** Whether the picture is decoded after one that is shown later, as a B-frame is. */
  boolean reordered;

  /** Whether the decoder concealed errors in the picture, or data or references are missing. */
  boolean damaged;

  /**
   * If a packet failed to decode just before this picture came out: how many pictures, from this
   * one on, may lie next to the lost one. Otherwise 0.
   */
  int picturesNearError;

  /** Whether this is the first picture after the video moved to another PID or codec. */
  boolean afterStreamChange;

  Transfer transfer = Transfer.SDR;

  // Set by FrameClock.

  /** The presentation time, which is estimated if the timestamp is missing or damaged. */
  long time;

  long duration;

  /** Whether a player may show the picture at another time. The decoder may set this too. */
  boolean mistimed;

  // Set by FrameJudge.

  /** Whether every player shows these pixels at this time, so that the picture may be dimmed. */
  boolean trusted = true;

  DecodedPicture(AVFrame frame) {
    this.frame = frame;
  }

  void free() {
    av_frame_free(frame);
  }
}

package org.greenmetadata.ffmpeg;

import java.util.OptionalInt;
import java.util.function.DoubleConsumer;
import org.greenmetadata.internal.Checks;

/** How to decode. Immutable; each {@code with} method returns a copy. */
public final class DecodeOptions {
  /**
   * The video that has metadata, or else the first moving one; on all processors; without progress
   * reports.
   */
  public static final DecodeOptions DEFAULT =
      new DecodeOptions(
          OptionalInt.empty(),
          Math.min(16, Runtime.getRuntime().availableProcessors()),
          share -> {});

  final OptionalInt videoId;
  private final int threads;
  final DoubleConsumer progress;

  private DecodeOptions(OptionalInt videoId, int threads, DoubleConsumer progress) {
    this.videoId = videoId;
    this.threads = threads;
    this.progress = progress;
  }

  /**
   * Returns the number of the decoder's threads. More than the cores keep those busy while frames
   * wait for their references, but each holds a frame back, which a live stream cannot afford.
   */
  int decoderThreads(boolean live) {
    return threads == 1 ? 1 : Math.min(16, threads + (live ? 1 : 3));
  }

  /** Counting is the smaller part of the work, so more workers would only hold more frames. */
  int measuringThreads() {
    return Math.min(threads, 4);
  }

  /** Returns how many frames may wait to be measured. With one thread, decoding waits for each. */
  int framesInFlight(boolean live) {
    return threads == 1 ? 0 : live ? 2 * (measuringThreads() - 1) : 6;
  }

  /** Picks the video by its MP4 track ID or TS PID, or elsewhere by its position from 1. */
  public DecodeOptions withVideoId(int id) {
    return new DecodeOptions(OptionalInt.of(id), threads, progress);
  }

  /** Sets the number of threads that decode and count, 1 to 256. */
  public DecodeOptions withThreads(int threads) {
    return new DecodeOptions(
        videoId, Checks.range("the number of threads", threads, 1, 256), progress);
  }

  /** Reports the share of the input read, 0 to 1, after each frame and on the reading thread. */
  public DecodeOptions withProgress(DoubleConsumer progress) {
    return new DecodeOptions(videoId, threads, progress);
  }
}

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
  final int threads;
  final DoubleConsumer progress;

  private DecodeOptions(OptionalInt videoId, int threads, DoubleConsumer progress) {
    this.videoId = videoId;
    this.threads = threads;
    this.progress = progress;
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

package org.greenmetadata.ffmpeg;

import java.util.OptionalInt;
import java.util.function.DoubleConsumer;
import org.greenmetadata.internal.Checks;

/**
 * Says which video of a file a {@link VideoReader} decodes, on how many threads, and where it
 * reports progress. Immutable; each {@code with} method returns a copy.
 */
public final class DecodeOptions {
  /**
   * Decodes the video that has metadata, or else the first that is not a still image. It uses a
   * thread for each processor, up to 16, and reports no progress.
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
   * Returns the number of FFmpeg's decoding threads. Extra threads keep the cores busy while frames
   * wait for their references, but each delays the output by a frame, so a live stream gets fewer.
   */
  int decoderThreads(boolean live) {
    return threads == 1 ? 1 : Math.min(16, threads + (live ? 1 : 3));
  }

  /**
   * Returns the number of threads that measure decoded frames. Measuring is cheaper than decoding,
   * so more than four would only keep more frames in memory.
   */
  int measuringThreads() {
    return Math.min(threads, 4);
  }

  /** Returns how many frames may wait to be measured. With one thread, decoding waits for each. */
  int framesInFlight(boolean live) {
    return threads == 1 ? 0 : live ? 2 * (measuringThreads() - 1) : 6;
  }

  /**
   * Selects one of a file's videos. An unknown ID is reported when the file is opened.
   *
   * @param id the MP4 track ID or the TS PID; in containers without IDs, the stream's position from
   *     1
   * @return a copy with that video
   */
  public DecodeOptions withVideoId(int id) {
    return new DecodeOptions(OptionalInt.of(id), threads, progress);
  }

  /**
   * Sets how many processors to keep busy with decoding and measuring.
   *
   * @param threads 1 to 256
   * @return a copy with that number
   * @throws IllegalArgumentException if the number is out of range
   */
  public DecodeOptions withThreads(int threads) {
    return new DecodeOptions(
        videoId, Checks.range("the number of threads", threads, 1, 256), progress);
  }

  /**
   * Sets a listener for progress, which is called after each frame on the reading thread.
   *
   * @param progress receives the share of the input read, 0 to 1; always 1 if the size is unknown
   * @return a copy with that listener
   */
  public DecodeOptions withProgress(DoubleConsumer progress) {
    return new DecodeOptions(videoId, threads, progress);
  }
}

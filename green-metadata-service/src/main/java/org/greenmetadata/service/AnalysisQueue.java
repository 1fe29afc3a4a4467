package org.greenmetadata.service;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.toolkit.GreenMetadata;
import org.jspecify.annotations.Nullable;

/**
 * Returns a video's results from the disk cache, and queues the video for analysis if they are
 * missing. One background thread analyses each version of a video once. Thread-safe.
 *
 * <p>A video that cannot be analysed is refused until it changes. Any other failure, such as a
 * broken download, is tried again a few times.
 */
final class AnalysisQueue {
  /** How often a video is tried in all, if its analysis fails through no fault of the video. */
  private static final int MAX_ATTEMPTS = 3;

  private static final long RETRY_PAUSE_NANOS = TimeUnit.SECONDS.toNanos(60);
  private static final int MAX_REMEMBERED_FAILURES = 10_000;

  /**
   * Numbers of analyses. {@code waiting} includes the running one, and {@code failed} includes
   * those of bad videos.
   */
  record Counts(int waiting, long completed, long failed) {}

  /**
   * The attempts at one video that failed through no fault of the video, and the last one's cause.
   */
  private record FailedAttempts(String cause, int attempts, long lastNanos) {}

  private final DiskCache cache;
  private final int queueSize;
  private final GreenMetadata toolkit;
  private final NamedSettings namedSettings;
  private final Monitor monitor;
  private final ExecutorService worker =
      Executors.newSingleThreadExecutor(task -> new Thread(task, "green-metadata-analysis"));
  private final Set<String> underWay = new HashSet<>();
  private final Map<String, FailedAttempts> failedAttempts = new LinkedHashMap<>();
  private long completed;
  private long failed;

  AnalysisQueue(
      DiskCache cache,
      int queueSize,
      GreenMetadata toolkit,
      NamedSettings namedSettings,
      Monitor monitor) {
    this.namedSettings = namedSettings;
    this.monitor = monitor;
    this.cache = cache;
    this.queueSize = queueSize;
    this.toolkit = toolkit;
  }

  /**
   * Returns an MP4 with only the metadata track, or null if the video is waiting or being analysed.
   *
   * @throws Refusal if the analysis has failed, or the queue is full
   */
  byte @Nullable [] metadata(Video video) throws IOException {
    return result(video, namedSettings.metadataEntry(video));
  }

  /**
   * Like {@link #metadata}, but returns the bytes of the video's {@link FloorTable}, which has each
   * frame's lowest clip level for each SSIM target. The table does not depend on the generator's
   * settings, so its cache key leaves them out.
   */
  byte @Nullable [] floors(Video video) throws IOException {
    return result(video, video.key() + ".floors");
  }

  private byte @Nullable [] result(Video video, String entry) throws IOException {
    byte[] result = cache.get(entry);
    return result != null ? result : resultOrStart(video, entry);
  }

  synchronized Counts counts() {
    return new Counts(underWay.size(), completed, failed);
  }

  void stop() {
    worker.shutdownNow();
    try {
      worker.awaitTermination(30, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized byte @Nullable [] resultOrStart(Video video, String entry)
      throws IOException {
    if (underWay.contains(video.key())) {
      return null;
    }
    // The analysis may have finished since the caller looked in the cache.
    byte[] result = cache.get(entry);
    if (result != null) {
      return result;
    }
    byte[] failure = cache.get(video.key() + ".failure");
    if (failure != null) {
      throw new Refusal(422, new String(failure, StandardCharsets.UTF_8));
    }
    FailedAttempts earlier = failedAttempts.get(video.key());
    if (earlier != null
        && (earlier.attempts() >= MAX_ATTEMPTS
            || System.nanoTime() - earlier.lastNanos() < RETRY_PAUSE_NANOS)) {
      throw new Refusal(500, "the analysis failed: " + earlier.cause());
    }
    if (underWay.size() > queueSize) {
      throw new Refusal(503, "too many videos are waiting for analysis");
    }
    underWay.add(video.key());
    worker.execute(() -> run(video));
    return null;
  }

  private void run(Video video) {
    long start = System.nanoTime();
    monitor.analysing(video);
    Monitor.Outcome outcome = Monitor.Outcome.FAILED;
    Throwable cause = null;
    try {
      cause = analyse(video);
      outcome = cause == null ? Monitor.Outcome.COMPLETED : Monitor.Outcome.REFUSED;
    } catch (IOException | RuntimeException | OutOfMemoryError | LinkageError e) {
      cause = e;
    } finally {
      cache.scratch().toFile().delete();
      if (outcome == Monitor.Outcome.FAILED && worker.isShutdown()) {
        monitor.abandoned(video);
      } else {
        monitor.analysed(video, outcome, cause, (System.nanoTime() - start) / 1e9);
      }
      finished(
          video.key(),
          outcome == Monitor.Outcome.COMPLETED,
          outcome == Monitor.Outcome.FAILED ? messageForClients(cause) : null);
    }
  }

  /**
   * Describes a failure without the server's paths, which a file system's message would contain.
   */
  private static String messageForClients(@Nullable Throwable cause) {
    return cause instanceof FileSystemException system
        ? Objects.requireNonNullElse(system.getReason(), "a file cannot be opened")
        : cause == null ? "an internal error" : String.valueOf(cause.getMessage());
  }

  /**
   * Analyses a video into the cache. Returns null on success, or else what is wrong with the video.
   */
  private @Nullable GreenMetadataException analyse(Video video) throws IOException {
    VideoAnalysis analysis;
    try (SeekableByteChannel channel = video.open(cache.scratch())) {
      analysis = new VideoAnalysis(channel, toolkit, namedSettings.settings());
    } catch (GreenMetadataException e) {
      cache.put(
          video.key() + ".failure",
          String.valueOf(e.getMessage()).getBytes(StandardCharsets.UTF_8));
      if (cache.get(video.key() + ".failure") == null) {
        // The cache is too small to remember the refusal, so it is remembered as a failed attempt.
        throw e;
      }
      return e;
    }
    if (!video.isUnchanged()) {
      throw new IOException("the video changed while it was read");
    }
    if (!cache.fits(analysis.metadata.length, analysis.floors.length)) {
      throw new IOException("its result is larger than the whole cache");
    }
    cache.put(video.key() + ".floors", analysis.floors);
    cache.put(namedSettings.metadataEntry(video), analysis.metadata);
    return null;
  }

  private synchronized void finished(String key, boolean succeeded, @Nullable String problem) {
    underWay.remove(key);
    completed += succeeded ? 1 : 0;
    failed += succeeded ? 0 : 1;
    FailedAttempts earlier = failedAttempts.remove(key);
    if (problem != null) {
      failedAttempts.put(
          key,
          new FailedAttempts(
              problem, earlier == null ? 1 : earlier.attempts() + 1, System.nanoTime()));
    }
    if (failedAttempts.size() > MAX_REMEMBERED_FAILURES) {
      failedAttempts.remove(failedAttempts.keySet().iterator().next());
    }
  }
}

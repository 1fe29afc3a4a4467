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

/** Analyses each version of a video once, one at a time, and remembers failures. */
final class Analyses {
  /** A failure that is not the video's fault is tried again this often, after a pause. */
  private static final int MAX_ATTEMPTS = 3;

  private static final long PAUSE_NANOS = TimeUnit.SECONDS.toNanos(60);
  private static final int MAX_SETBACKS = 10_000;

  record Counts(int waiting, long completed, long failed) {}

  private record Setback(String cause, int attempts, long nanos) {}

  private final DiskCache cache;
  private final int queueSize;
  private final GreenMetadata toolkit;
  private final Recipe recipe;
  private final Monitor monitor;
  private final ExecutorService worker =
      Executors.newSingleThreadExecutor(task -> new Thread(task, "green-metadata-analysis"));
  private final Set<String> underWay = new HashSet<>();
  private final Map<String, Setback> setbacks = new LinkedHashMap<>();
  private long completed;
  private long failed;

  Analyses(DiskCache cache, int queueSize, GreenMetadata toolkit, Recipe recipe, Monitor monitor) {
    this.recipe = recipe;
    this.monitor = monitor;
    this.cache = cache;
    this.queueSize = queueSize;
    this.toolkit = toolkit;
  }

  /** Returns the metadata, or null once its analysis is under way. */
  byte @Nullable [] metadata(Video video) throws IOException {
    return result(video, recipe.metadataEntry(video));
  }

  /** Does the same for the floors, which no setting changes. */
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
    // It may have finished since the caller looked.
    byte[] result = cache.get(entry);
    if (result != null) {
      return result;
    }
    byte[] failure = cache.get(video.key() + ".failure");
    if (failure != null) {
      throw new Refusal(422, new String(failure, StandardCharsets.UTF_8));
    }
    Setback setback = setbacks.get(video.key());
    if (setback != null
        && (setback.attempts() >= MAX_ATTEMPTS
            || System.nanoTime() - setback.nanos() < PAUSE_NANOS)) {
      throw new Refusal(500, "the analysis failed: " + setback.cause());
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
          outcome == Monitor.Outcome.FAILED ? forClients(cause) : null);
    }
  }

  /** The message of a file system's error would give away a path. */
  private static String forClients(@Nullable Throwable cause) {
    return cause instanceof FileSystemException system
        ? Objects.requireNonNullElse(system.getReason(), "a file cannot be opened")
        : cause == null ? "an internal error" : String.valueOf(cause.getMessage());
  }

  /** Returns what is wrong with the video, or null. */
  private @Nullable GreenMetadataException analyse(Video video) throws IOException {
    VideoAnalysis analysis;
    try (SeekableByteChannel channel = video.open(cache.scratch())) {
      analysis = new VideoAnalysis(channel, toolkit, recipe.settings());
    } catch (GreenMetadataException e) {
      cache.put(
          video.key() + ".failure",
          String.valueOf(e.getMessage()).getBytes(StandardCharsets.UTF_8));
      if (cache.get(video.key() + ".failure") == null) {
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
    cache.put(recipe.metadataEntry(video), analysis.metadata);
    return null;
  }

  private synchronized void finished(String key, boolean succeeded, @Nullable String problem) {
    underWay.remove(key);
    completed += succeeded ? 1 : 0;
    failed += succeeded ? 0 : 1;
    Setback earlier = setbacks.remove(key);
    if (problem != null) {
      setbacks.put(
          key,
          new Setback(problem, earlier == null ? 1 : earlier.attempts() + 1, System.nanoTime()));
    }
    if (setbacks.size() > MAX_SETBACKS) {
      setbacks.remove(setbacks.keySet().iterator().next());
    }
  }
}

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
  private final ExecutorService worker =
      Executors.newSingleThreadExecutor(task -> new Thread(task, "green-metadata-analysis"));
  private final Set<String> underWay = new HashSet<>();
  private final Map<String, Setback> setbacks = new LinkedHashMap<>();
  private long completed;
  private long failed;

  Analyses(DiskCache cache, int queueSize, GreenMetadata toolkit) {
    this.cache = cache;
    this.queueSize = queueSize;
    this.toolkit = toolkit;
  }

  /** Returns the result with this suffix, or null once its analysis is under way. */
  byte @Nullable [] result(Video video, String suffix) throws IOException {
    byte[] result = cache.get(video.key() + suffix);
    return result != null ? result : resultOrStart(video, suffix);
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

  private synchronized byte @Nullable [] resultOrStart(Video video, String suffix)
      throws IOException {
    if (underWay.contains(video.key())) {
      return null;
    }
    // It may have finished since the caller looked.
    byte[] result = cache.get(video.key() + suffix);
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
    String problem = "an internal error";
    boolean succeeded = false;
    try {
      succeeded = analyse(video);
      problem = null;
    } catch (IOException | RuntimeException | OutOfMemoryError | LinkageError e) {
      // The message of a file system's error would give away a path.
      problem =
          e instanceof FileSystemException system
              ? Objects.requireNonNullElse(system.getReason(), "a file cannot be opened")
              : String.valueOf(e.getMessage());
    } finally {
      cache.scratch().toFile().delete();
      finished(video.key(), succeeded, problem);
    }
  }

  private boolean analyse(Video video) throws IOException {
    VideoAnalysis analysis;
    try (SeekableByteChannel channel = video.open(cache.scratch())) {
      analysis = new VideoAnalysis(channel, toolkit);
    } catch (GreenMetadataException e) {
      cache.put(
          video.key() + ".failure",
          String.valueOf(e.getMessage()).getBytes(StandardCharsets.UTF_8));
      if (cache.get(video.key() + ".failure") == null) {
        throw e;
      }
      return false;
    }
    if (!video.isUnchanged()) {
      throw new IOException("the video changed while it was read");
    }
    if (!cache.fits(analysis.metadata.length, analysis.floors.length)) {
      throw new IOException("its result is larger than the whole cache");
    }
    cache.put(video.key() + ".floors", analysis.floors);
    cache.put(video.key() + ".metadata", analysis.metadata);
    return true;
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

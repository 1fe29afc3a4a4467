package org.greenmetadata.ffmpeg;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;

/**
 * Runs a measurement on a reader's frames on worker threads, while the calling thread decodes and
 * delivers the results in presentation order.
 */
final class ParallelMeasuring {
  private record Job<T>(long time, boolean measurable, CompletableFuture<T> result) {}

  private ParallelMeasuring() {}

  static <T> void run(
      VideoReader reader,
      int workers,
      int framesInFlight,
      Supplier<VideoReader.Measurer<T>> measurers,
      VideoReader.Results<T> results)
      throws IOException {
    ThreadLocal<VideoReader.Measurer<T>> measurer = ThreadLocal.withInitial(measurers);
    ExecutorService pool =
        Executors.newFixedThreadPool(workers, task -> new Thread(task, "green-metadata-measure"));
    ArrayDeque<Job<T>> jobs = new ArrayDeque<>();
    try {
      for (long count = 0; ; count++) {
        VideoFrame frame = reader.next();
        if (frame == null) {
          break;
        }
        long index = count;
        Supplier<T> work =
            () -> {
              try (frame) {
                return measurer.get().measure(index, frame.picture());
              }
            };
        jobs.add(
            new Job<>(
                frame.time(), frame.isMeasurable(), CompletableFuture.supplyAsync(work, pool)));
        while (jobs.size() > framesInFlight) {
          deliver(jobs.remove(), results);
        }
      }
      while (!jobs.isEmpty()) {
        deliver(jobs.remove(), results);
      }
    } finally {
      // Jobs that are still queued are left to run, because each frees its frame.
      pool.shutdown();
    }
  }

  private static <T> void deliver(Job<T> job, VideoReader.Results<T> results) throws IOException {
    try {
      if (job.measurable()) {
        results.accept(job.time(), job.result().get());
      } else {
        results.acceptUnmeasured(job.time(), job.result().get());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    }
  }
}

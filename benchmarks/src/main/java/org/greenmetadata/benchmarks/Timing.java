package org.greenmetadata.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.greenmetadata.internal.Text;
import org.greenmetadata.testing.Programs;
import org.greenmetadata.testing.Project;

/** Runs and times commands for the benchmarks, and prints their results. */
final class Timing {
  private Timing() {}

  /** Returns the command line that starts the checkout's launcher with these arguments. */
  static List<Object> greenmeta(Object... args) {
    return Stream.concat(Stream.of(Project.ROOT.resolve("greenmeta")), Stream.of(args)).toList();
  }

  static double seconds(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) / 1e9;
  }

  /** Returns a job that runs a command, and throws if the command fails. */
  static Runnable command(List<?> words) {
    return () -> {
      Programs.Result result = Programs.run(words);
      if (result.exit() != 0) {
        throw new IllegalStateException(words + ": " + result.err());
      }
    };
  }

  /**
   * Runs the jobs in turn for several rounds, and returns each job's median time in seconds. {@code
   * beforeEach} is not timed.
   */
  static double[] medianSeconds(int rounds, Runnable beforeEach, Runnable... jobs) {
    double[][] times = new double[jobs.length][rounds];
    for (int round = 0; round < rounds; round++) {
      for (int job = 0; job < jobs.length; job++) {
        beforeEach.run();
        times[job][round] = seconds(jobs[job]);
      }
    }
    return Stream.of(times)
        .mapToDouble(own -> Arrays.stream(own).sorted().toArray()[rounds / 2])
        .toArray();
  }

  @SuppressWarnings("AnnotateFormatMethod")
  static void print(String pattern, Object... values) {
    System.out.println(Text.format(pattern, values));
  }
}

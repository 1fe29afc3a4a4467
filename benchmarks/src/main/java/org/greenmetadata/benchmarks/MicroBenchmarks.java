package org.greenmetadata.benchmarks;

import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs the JMH benchmarks of the inner loops, and prints their times and how they compare. */
final class MicroBenchmarks {
  private MicroBenchmarks() {}

  static void run(List<Path> videos) throws RunnerException {
    double fastest = Double.POSITIVE_INFINITY;
    for (Path video : videos) {
      for (String format : List.of("1920x1080:8", "1920x1080:10", "3840x2160:8")) {
        Map<String, Double> ms =
            measure(PictureBenchmark.class.getName() + ".histogram", video, format);
        double tuned = score(ms, "histogramTuned");
        fastest = Math.min(fastest, tuned);
        Timing.print(
            "histogram, %s, %s bits: %.2f ms, %.1f x as fast as the plain loop (%.2f ms)",
            video.getFileName(),
            format,
            tuned,
            score(ms, "histogramPlain") / tuned,
            score(ms, "histogramPlain"));
      }
    }
    Timing.print(
        "SSIM floor of a 720p frame: %.1f ms",
        score(
            measure(PictureBenchmark.class.getName() + ".ssim", videos.get(0), "1280x720:8"),
            "ssimFloor"));
    Map<String, Double> ms = measure(TimelineBenchmark.class.getName(), videos.get(0), "");
    Timing.print(
        "generator: %.1f us a frame, %.1f %% of the fastest histogram",
        1000 * score(ms, "generate"), 100 * score(ms, "generate") / fastest);
    Timing.print(
        "reading a two-hour timeline with a sample for every frame: %.0f ms", score(ms, "read"));
    Timing.print("one optimizer call: %.0f ns", 1e6 * score(ms, "update"));
    Timing.print(
        "scheduling 216,000 frames on 256 levels in a heap of 256 MB: %.0f ms",
        score(ms, "schedule"));
  }

  private static double score(Map<String, Double> scores, String name) {
    return Objects.requireNonNull(scores.get(name), name);
  }

  /** Runs the benchmarks whose names match, and returns each method's mean time in milliseconds. */
  private static Map<String, Double> measure(String pattern, Path video, String format)
      throws RunnerException {
    Collection<RunResult> results =
        new Runner(
                new OptionsBuilder()
                    .include(pattern)
                    .param("video", video.toString())
                    .param("format", format)
                    .mode(org.openjdk.jmh.annotations.Mode.AverageTime)
                    .timeUnit(TimeUnit.MILLISECONDS)
                    .forks(1)
                    .warmupIterations(3)
                    .warmupTime(TimeValue.seconds(1))
                    .measurementIterations(3)
                    .measurementTime(TimeValue.seconds(1))
                    .jvmArgsAppend("-Xmx256m")
                    .shouldFailOnError(true)
                    .verbosity(VerboseMode.SILENT)
                    .build())
            .run();
    return results.stream()
        .collect(
            Collectors.toMap(
                result -> result.getPrimaryResult().getLabel(),
                result -> result.getPrimaryResult().getScore()));
  }
}

package org.greenmetadata.benchmarks;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.greenmetadata.testing.Project;

/** The entry point of {@code benchmarks/run}, which runs one group of benchmarks. */
public final class Benchmarks {
  private Benchmarks() {}

  /**
   * Takes the group's name, and then the videos to make its inputs from; by default
   * samples/sample.mp4.
   */
  public static void main(String[] args) throws Exception {
    List<Path> videos =
        args.length > 1
            ? Stream.of(args).skip(1).map(name -> Path.of(name).toAbsolutePath()).toList()
            : List.of(Project.SAMPLE);
    switch (args.length == 0 ? "runs" : args[0]) {
      case "runs" -> CommandTimes.run(videos.get(0));
      case "kernels" -> MicroBenchmarks.run(videos);
      case "memory" -> MemoryRuns.run(videos.get(0));
      case "pipe" -> PipeRuns.run(videos.get(0));
      case "play" -> PlayerLoad.run(videos.get(0));
      case "requests" -> RequestCounts.run(videos.get(0));
      case "service" -> ServiceLoad.run(videos.get(0));
      case "decoding-cost" -> DecodingCostFit.run(videos);
      default -> {
        System.err.println(
            "usage: benchmarks/run runs|kernels|memory|pipe|play|requests|service|decoding-cost [VIDEO...]");
        System.exit(2);
      }
    }
  }
}

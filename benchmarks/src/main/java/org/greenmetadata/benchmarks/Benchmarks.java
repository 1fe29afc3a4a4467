package org.greenmetadata.benchmarks;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.greenmetadata.testing.Project;

/** Runs one group of benchmarks. */
public final class Benchmarks {
  private Benchmarks() {}

  /** Takes the group's name, and the videos to make its material from; by default the sample. */
  public static void main(String[] args) throws Exception {
    List<Path> videos =
        args.length > 1
            ? Stream.of(args).skip(1).map(name -> Path.of(name).toAbsolutePath()).toList()
            : List.of(Project.SAMPLE);
    switch (args.length == 0 ? "runs" : args[0]) {
      case "runs" -> WholeRuns.run(videos.get(0));
      case "kernels" -> Kernels.run(videos);
      case "memory" -> MemoryRuns.run(videos.get(0));
      case "pipe" -> PipeRuns.run(videos.get(0));
      case "play" -> PlayerLoad.run(videos.get(0));
      case "service" -> ServiceLoad.run(videos.get(0));
      case "decoding-cost" -> DecodingCostFit.run(videos);
      default -> {
        System.err.println(
            "usage: benchmarks/run runs|kernels|memory|pipe|play|service|decoding-cost [VIDEO...]");
        System.exit(2);
      }
    }
  }
}

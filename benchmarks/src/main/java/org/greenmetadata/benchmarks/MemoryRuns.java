package org.greenmetadata.benchmarks;

import static org.greenmetadata.benchmarks.Material.*;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.greenmetadata.cli.Main;
import org.greenmetadata.ffmpeg.Analysis;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.testing.Programs;

/** Time and resident memory in a heap of 128 MB, as Linux reports it. */
public final class MemoryRuns {
  static final List<String> HEAP =
      List.of(
          "-Xms128m",
          "-Xmx128m",
          "-XX:+AlwaysPreTouch",
          "-Dorg.bytedeco.javacpp.maxPhysicalBytes=0");

  private MemoryRuns() {}

  static void run(Path source) throws IOException {
    Path part =
        made(
            source,
            "part.mp4",
            "-stream_loop -1 -i % -an -vf fps=24,scale=320:180 -frames:v 1440 -c:v libopenh264 -b:v 200k");
    for (String extension : List.of(".mp4", ".ts")) {
      for (int minutes : new int[] {12, 120}) {
        Path video =
            made(part, "long" + extension, "-stream_loop " + (minutes - 1) + " -i % -c copy");
        List<String> command =
            Programs.java(
                HEAP,
                MemoryRuns.class,
                "mux",
                video,
                "-o",
                FOLDER.resolve("out" + extension),
                "--force");
        Programs.Result[] result = new Programs.Result[1];
        double seconds = seconds(() -> result[0] = Programs.run(command));
        print(
            "mux, %d minutes, %s: %.1f s; %s; %s",
            minutes,
            extension,
            seconds,
            result[0].out().lines().findFirst().orElse("failed"),
            result[0].err().strip());
      }
    }
    System.out.print(
        Programs.run(
                Programs.java(
                    HEAP, MemoryRuns.class, made(part, "short.mp4", "-i % -frames:v 24 -c copy")))
            .out());
  }

  /** With one argument, analyses that file again and again; with more, runs the command line. */
  public static void main(String[] args) throws IOException {
    if (args.length > 1) {
      Runtime.getRuntime()
          .addShutdownHook(
              new Thread(() -> System.err.println("peak resident " + mebibytes("VmHWM") + " MiB")));
      Main.main(args);
    }
    for (int count = 1; count <= 3000; count++) {
      Analysis.of(Path.of(args[0]), GeneratorSettings.DEFAULT);
      if (count % 1000 == 0) {
        print("after %d files: resident %d MiB", count, mebibytes("VmRSS"));
      }
    }
  }

  private static long mebibytes(String field) {
    try {
      return Files.readAllLines(Path.of("/proc/self/status")).stream()
          .filter(line -> line.startsWith(field))
          .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024)
          .sum();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

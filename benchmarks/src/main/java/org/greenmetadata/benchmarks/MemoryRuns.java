package org.greenmetadata.benchmarks;

import static org.greenmetadata.benchmarks.BenchmarkVideos.*;
import static org.greenmetadata.benchmarks.Timing.*;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.greenmetadata.cli.Main;
import org.greenmetadata.ffmpeg.Analysis;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Programs;

/**
 * Shows that long videos fit a Java heap of 128 MB, and that analysing many files leaks no native
 * memory. Each command runs in a child JVM, whose resident memory is read from Linux's /proc.
 */
public final class MemoryRuns {
  static final List<String> SMALL_HEAP =
      List.of(
          "-Xms128m",
          "-Xmx128m",
          "-XX:+AlwaysPreTouch",
          "-Dorg.bytedeco.javacpp.maxPhysicalBytes=0");

  private MemoryRuns() {}

  static void run(Path source) throws IOException {
    Path part = oneSmallMinute(source);
    for (String extension : List.of(".mp4", ".ts")) {
      for (int minutes : new int[] {12, 120}) {
        Path video =
            derive(part, "long" + extension, "-stream_loop " + (minutes - 1) + " -i % -c copy");
        measure(
            "mux, " + minutes + " minutes, " + extension,
            "mux",
            video,
            "-o",
            FOLDER.resolve("out" + extension),
            "--force");
      }
    }
    presentations(derive(part, "long.mp4", "-stream_loop 119 -i % -c copy"));
    System.out.print(
        Programs.run(
                Programs.java(
                    SMALL_HEAP,
                    MemoryRuns.class,
                    derive(part, "short.mp4", "-i % -frames:v 24 -c copy")))
            .out());
  }

  /**
   * Packages a video as HLS and DASH with segments of two seconds, and measures adding and
   * verifying metadata.
   */
  private static void presentations(Path video) throws IOException {
    for (String type : List.of("mpegts", "fmp4")) {
      Path playlist = Files.createDirectories(FOLDER.resolve(type)).resolve("v.m3u8");
      Path out = FOLDER.resolve(type + "-out");
      Ffmpeg.run(
          "-i % -c copy -hls_time 2 -hls_playlist_type vod -hls_segment_type " + type + " %",
          video,
          playlist);
      measure("hls, 120 minutes, " + type, "hls", playlist, "--out-dir", out, "--force");
      measure("verify of that", "verify", out.resolve("v.m3u8"));
    }
    Path manifest = Files.createDirectories(FOLDER.resolve("dash")).resolve("in.mpd");
    Path out = manifest.resolveSibling("out.mpd");
    Ffmpeg.run("-i % -c copy -seg_duration 2 -f dash %", video, manifest);
    measure("dash, 120 minutes", "dash", manifest, "-o", out, "--force");
    measure("verify of that", "verify", out);
  }

  private static void measure(String label, Object... args) {
    List<String> command = Programs.java(SMALL_HEAP, MemoryRuns.class, args);
    Programs.Result[] result = new Programs.Result[1];
    double seconds = seconds(() -> result[0] = Programs.run(command));
    print(
        "%s: %.1f s; %s; %s",
        label,
        seconds,
        result[0].out().lines().findFirst().orElse("failed"),
        result[0].err().strip());
  }

  /**
   * The child JVM. With one argument it analyses that file 3000 times, and prints its memory along
   * the way. With more it runs {@code greenmeta}, and prints its peak memory at the end.
   */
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

package org.greenmetadata.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.Digests;
import org.greenmetadata.internal.Text;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Programs;
import org.greenmetadata.testing.Project;
import org.greenmetadata.testing.Timelines;

/** Makes the benchmarks' videos once, under target/, and times commands. */
final class Material {
  static final Path FOLDER = Project.ROOT.resolve("benchmarks/target/material");

  private Material() {}

  /** Returns a file made by FFmpeg from a source, which is the first {@code %} of the words. */
  static Path made(Path source, String name, String words) throws IOException {
    Path file =
        Files.createDirectories(FOLDER)
            .resolve(Digests.of(source.toString(), words).substring(0, 8) + "-" + name);
    if (!Files.exists(file)) {
      Path partial = file.resolveSibling("partial-" + name);
      Ffmpeg.run(words + " %", source, partial);
      Files.move(partial, file);
    }
    return file;
  }

  /**
   * Returns two minutes of 1080p H.264 at 6 Mbit/s with light grain, or the source if it is that.
   */
  static Path twoMinutes(Path source) throws IOException {
    if (Ffmpeg.probe(
            "-select_streams v -show_entries stream=codec_name,height,nb_frames -of csv=p=0 %",
            source)
        .startsWith("h264,1080,2880")) {
      return source;
    }
    Path part =
        made(
            source,
            "part.mp4",
            "-stream_loop -1 -i % -an -vf fps=24,scale=1920:1080,noise=alls=4:allf=t -frames:v 288 -c:v libopenh264 -profile:v high -coder cabac -b:v 6M -g 48");
    return made(part, "two-minutes.mp4", "-stream_loop 9 -i % -c copy");
  }

  static List<Object> greenmeta(Object... args) {
    return Stream.concat(Stream.of(Project.ROOT.resolve("greenmeta")), Stream.of(args)).toList();
  }

  static double seconds(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) / 1e9;
  }

  static Runnable command(List<?> words) {
    return () -> {
      Programs.Result result = Programs.run(words);
      if (result.exit() != 0) {
        throw new IllegalStateException(words + ": " + result.err());
      }
    };
  }

  /** Runs the jobs in turn, several times, and returns each one's median in seconds. */
  static double[] medians(int rounds, Runnable between, Runnable... jobs) {
    double[][] times = new double[jobs.length][rounds];
    for (int round = 0; round < rounds; round++) {
      for (int job = 0; job < jobs.length; job++) {
        between.run();
        times[job][round] = seconds(jobs[job]);
      }
    }
    return Stream.of(times)
        .mapToDouble(own -> Arrays.stream(own).sorted().toArray()[rounds / 2])
        .toArray();
  }

  /** Returns as many frames at 24 Hz, each with a sample of its own: the worst case. */
  static Timeline timeline(int frames) {
    return Timelines.over(Timelines.frames(0, 512, frames), 12_288, 1);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  static void print(String pattern, Object... values) {
    System.out.println(Text.format(pattern, values));
  }
}

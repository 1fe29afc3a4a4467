package org.greenmetadata.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.Digests;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Project;
import org.greenmetadata.testing.Timelines;

/**
 * Makes the benchmarks' inputs. Videos are made with FFmpeg once, and kept under target/material.
 */
final class BenchmarkVideos {
  static final Path FOLDER = Project.ROOT.resolve("benchmarks/target/material");

  private BenchmarkVideos() {}

  /**
   * Returns a file that FFmpeg makes from a source, unless an earlier run has made it. In FFmpeg's
   * arguments, {@code %} stands for the source; the output's name is appended.
   */
  static Path derive(Path source, String name, String arguments) throws IOException {
    Path file =
        Files.createDirectories(FOLDER)
            .resolve(Digests.of(source.toString(), arguments).substring(0, 8) + "-" + name);
    if (!Files.exists(file)) {
      Path partial = file.resolveSibling("partial-" + name);
      Ffmpeg.run(arguments + " %", source, partial);
      Files.move(partial, file);
    }
    return file;
  }

  /**
   * Returns two minutes of 1080p H.264 at 6 Mbit/s with light grain, made from the source. A source
   * that already is two minutes of 1080p H.264 is used as it is.
   */
  static Path twoMinutesOf1080p(Path source) throws IOException {
    if (Ffmpeg.probe(
            "-select_streams v -show_entries stream=codec_name,height,nb_frames -of csv=p=0 %",
            source)
        .startsWith("h264,1080,2880")) {
      return source;
    }
    Path part =
        derive(
            source,
            "part.mp4",
            "-stream_loop -1 -i % -an -vf fps=24,scale=1920:1080,noise=alls=4:allf=t -frames:v 288 -c:v libopenh264 -profile:v high -coder cabac -b:v 6M -g 48");
    return derive(part, "two-minutes.mp4", "-stream_loop 9 -i % -c copy");
  }

  /** Returns a minute at 320 x 180 and 24 Hz, with a key frame every two seconds. */
  static Path oneSmallMinute(Path source) throws IOException {
    return derive(
        source,
        "part.mp4",
        "-stream_loop -1 -i % -an -vf fps=24,scale=320:180 -frames:v 1440 -c:v libopenh264 -g 48 -b:v 200k");
  }

  /** Returns metadata for a video at 24 Hz in which every frame has a sample of its own. */
  static Timeline worstCaseTimeline(int frames) {
    return Timelines.over(Timelines.frames(0, 512, frames), 12_288, 1);
  }
}

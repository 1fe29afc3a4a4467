package org.greenmetadata.benchmarks;

import static org.greenmetadata.benchmarks.BenchmarkVideos.*;
import static org.greenmetadata.benchmarks.Timing.*;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.bytedeco.javacv.FFmpegFrameGrabber;
import org.bytedeco.javacv.Frame;
import org.greenmetadata.internal.AtomicFile;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Programs;
import org.greenmetadata.testing.Project;

/**
 * Times whole {@code greenmeta} commands, including the JVM's start. It compares {@code analyze}
 * with other ways to decode and count pixels, and {@code mux} with {@code ffmpeg -c copy} and
 * {@code cp}.
 */
public final class CommandTimes {
  private CommandTimes() {}

  static void run(Path source) throws IOException {
    Path video = twoMinutesOf1080p(source);
    Path small = FOLDER.resolve("small.mp4");
    Files.createDirectories(FOLDER);
    command(greenmeta("mux", Project.SAMPLE, "-o", small, "--force")).run();
    double inspect = medianSeconds(7, () -> {}, command(greenmeta("inspect", small)))[0];
    print("inspect on a small file: %.2f s", inspect);
    analysis(video);
    Path metadata = FOLDER.resolve("metadata.mp4");
    int copies = (int) Math.ceil(1e9 / Files.size(video));
    AtomicFile.write(
        metadata, out -> Mp4File.writeMetadataOnly(worstCaseTimeline(2880 * copies), out));
    for (String name : List.of("big.mp4", "big.ts")) {
      Path big = derive(video, name, "-stream_loop " + (copies - 1) + " -i % -an -c copy");
      Path out = FOLDER.resolve("out-" + name);
      double[] times =
          medianSeconds(
              5,
              () -> out.toFile().delete(),
              command(greenmeta("mux", big, "--metadata", metadata, "-o", out)),
              () -> Ffmpeg.run("-i % -c copy %", big, out),
              command(List.of("cp", "--reflink=never", big, out)));
      print(
          "mux --metadata, %d MB %s: %.2f s; %.2f x ffmpeg -c copy (%.2f s); %.2f x (2 x cp (%.2f s) + start-up)",
          Files.size(big) / 1_000_000,
          name,
          times[0],
          times[0] / times[1],
          times[1],
          times[0] / (2 * times[2] + inspect),
          times[2]);
      Files.delete(out);
    }
  }

  private static void analysis(Path video) {
    double[] times =
        medianSeconds(
            3,
            () -> {},
            command(greenmeta("analyze", video, "-o", FOLDER.resolve("out.json"), "--force")),
            () -> Ffmpeg.run("-i % -f null -", video),
            () -> Ffmpeg.run("-i % -vf format=rgb24,format=gbrp,histogram -f null -", video),
            command(Programs.java(List.of(), CommandTimes.class, video)));
    print(
        "analyze: %.1f s; %.2f x decoding alone (%.1f s); %.2f x the histogram filter (%.1f s); %.2f x JavaCV and a loop (%.1f s)",
        times[0],
        times[0] / times[1],
        times[1],
        times[0] / times[2],
        times[2],
        times[0] / times[3],
        times[3]);
  }

  /**
   * The baseline for {@code analyze}, in a JVM of its own: a histogram of JavaCV's BGR frames,
   * counted in a plain loop.
   */
  public static void main(String[] args) throws IOException {
    long[] counts = new long[256];
    try (FFmpegFrameGrabber grabber = new FFmpegFrameGrabber(args[0])) {
      grabber.start();
      for (Frame frame = grabber.grabImage(); frame != null; frame = grabber.grabImage()) {
        byte[] row = new byte[3 * frame.imageWidth];
        for (int y = 0; y < frame.imageHeight; y++) {
          ((ByteBuffer) frame.image[0]).get(y * frame.imageStride, row);
          for (byte value : row) {
            counts[value & 0xFF]++;
          }
        }
      }
    }
    System.out.println(Arrays.toString(counts));
  }
}

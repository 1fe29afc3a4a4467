package org.greenmetadata.benchmarks;

import static org.greenmetadata.benchmarks.Material.*;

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

/** Whole commands, start-up included, beside the build's own ffmpeg and cp. */
public final class WholeRuns {
  private WholeRuns() {}

  static void run(Path source) throws IOException {
    Path video = twoMinutes(source);
    Path small = FOLDER.resolve("small.mp4");
    Files.createDirectories(FOLDER);
    command(greenmeta("mux", Project.SAMPLE, "-o", small, "--force")).run();
    double inspect = medians(7, () -> {}, command(greenmeta("inspect", small)))[0];
    print("inspect on a small file: %.2f s", inspect);
    analysis(video);
    Path metadata = FOLDER.resolve("metadata.mp4");
    int copies = (int) Math.ceil(1e9 / Files.size(video));
    AtomicFile.write(metadata, out -> Mp4File.writeMetadataOnly(timeline(2880 * copies), out));
    for (String name : List.of("big.mp4", "big.ts")) {
      Path big = made(video, name, "-stream_loop " + (copies - 1) + " -i % -an -c copy");
      Path out = FOLDER.resolve("out-" + name);
      double[] t =
          medians(
              5,
              () -> out.toFile().delete(),
              command(greenmeta("mux", big, "--metadata", metadata, "-o", out)),
              () -> Ffmpeg.run("-i % -c copy %", big, out),
              command(List.of("cp", "--reflink=never", big, out)));
      print(
          "mux --metadata, %d MB %s: %.2f s; %.2f x ffmpeg -c copy (%.2f s); %.2f x (2 x cp (%.2f s) + start-up)",
          Files.size(big) / 1_000_000,
          name,
          t[0],
          t[0] / t[1],
          t[1],
          t[0] / (2 * t[2] + inspect),
          t[2]);
      Files.delete(out);
    }
  }

  private static void analysis(Path video) {
    double[] t =
        medians(
            3,
            () -> {},
            command(greenmeta("analyze", video, "-o", FOLDER.resolve("out.json"), "--force")),
            () -> Ffmpeg.run("-i % -f null -", video),
            () -> Ffmpeg.run("-i % -vf format=rgb24,format=gbrp,histogram -f null -", video),
            command(Programs.java(List.of(), WholeRuns.class, video)));
    print(
        "analyze: %.1f s; %.2f x decoding alone (%.1f s); %.2f x the histogram filter (%.1f s); %.2f x JavaCV and a loop (%.1f s)",
        t[0], t[0] / t[1], t[1], t[0] / t[2], t[2], t[0] / t[3], t[3]);
  }

  /** The obvious way with JavaCV: its BGR frames, and a loop. */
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

package org.greenmetadata.benchmarks;

import static org.greenmetadata.benchmarks.BenchmarkVideos.*;
import static org.greenmetadata.benchmarks.Timing.*;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.greenmetadata.ffmpeg.DecodeOptions;
import org.greenmetadata.ffmpeg.VideoFrame;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.isobmff.dash.DecodingCost;

/**
 * Finds the weights of {@link DecodingCost#DEFAULT}, which estimates a DASH segment's decoding time
 * from its pixels and its bytes. It times H.264 segments of several sizes and qualities on one
 * thread, and fits nanoseconds per pixel and per byte.
 */
final class DecodingCostFit {
  private record TimedSegment(double pixels, double bytes, double nanos) {}

  private DecodingCostFit() {}

  static void run(List<Path> videos) throws IOException {
    List<TimedSegment> segments = new ArrayList<>();
    for (Path video : videos) {
      for (int height : new int[] {360, 720, 1080}) {
        for (int quantiser : new int[] {22, 30, 38}) {
          String encoder =
              " -c:v libopenh264 -profile:v high -coder cabac -b:v 50M -qmin "
                  + quantiser
                  + " -qmax "
                  + quantiser;
          Path segment =
              derive(
                  video,
                  "segment.mp4",
                  "-stream_loop -1 -i % -an -vf scale="
                      + height * 16 / 9
                      + ":"
                      + height
                      + " -frames:v 96"
                      + encoder);
          segments.add(
              new TimedSegment(
                  96.0 * height * (height * 16 / 9.0),
                  (double) Files.size(segment),
                  Math.min(
                      nanosToDecode(segment),
                      Math.min(nanosToDecode(segment), nanosToDecode(segment)))));
        }
      }
    }
    // Least squares of the relative error, since the metadata stores only ratios of costs. These
    // are
    // the sums of the normal equations: p is pixels, b is bytes and t is time.
    double pp = sum(segments, p -> p.pixels() * p.pixels() / (p.nanos() * p.nanos()));
    double pb = sum(segments, p -> p.pixels() * p.bytes() / (p.nanos() * p.nanos()));
    double bb = sum(segments, p -> p.bytes() * p.bytes() / (p.nanos() * p.nanos()));
    double pt = sum(segments, p -> p.pixels() / p.nanos());
    double bt = sum(segments, p -> p.bytes() / p.nanos());
    double perPixel = (pt * bb - bt * pb) / (pp * bb - pb * pb);
    double perByte = (bt * pp - pt * pb) / (pp * bb - pb * pb);
    print("%d segments: %.2f ns a pixel and %.0f ns a byte", segments.size(), perPixel, perByte);
    printErrors(
        "this fit", segments, (codecs, pixels, bytes) -> perPixel * pixels + perByte * bytes);
    printErrors("the library's default", segments, DecodingCost.DEFAULT);
  }

  private static void printErrors(String name, List<TimedSegment> segments, DecodingCost cost) {
    double[] errors =
        segments.stream()
            .mapToDouble(
                p -> Math.abs(cost.of("avc1", (long) p.pixels(), (long) p.bytes()) / p.nanos() - 1))
            .sorted()
            .toArray();
    print(
        "%s: mean error %.0f %%, largest %.0f %%",
        name, 100 * Arrays.stream(errors).average().orElse(0), 100 * errors[errors.length - 1]);
  }

  private static double sum(List<TimedSegment> segments, ToDoubleFunction<TimedSegment> term) {
    return segments.stream().mapToDouble(term).sum();
  }

  private static double nanosToDecode(Path segment) throws IOException {
    try (VideoReader reader = VideoReader.open(segment, DecodeOptions.DEFAULT.withThreads(1))) {
      long start = System.nanoTime();
      for (VideoFrame frame = reader.next(); frame != null; frame = reader.next()) {
        frame.close();
      }
      return (double) (System.nanoTime() - start);
    }
  }
}

package org.greenmetadata.benchmarks;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.greenmetadata.floor.FloorMeasure;
import org.greenmetadata.picture.Histogram;
import org.greenmetadata.picture.HistogramCounter;
import org.greenmetadata.picture.Picture;
import org.greenmetadata.picture.Plane;
import org.greenmetadata.picture.YuvFormat;
import org.openjdk.jmh.annotations.*;

/**
 * JMH benchmarks of measuring one picture on one thread: its RGB histogram, and its lowest clip
 * level for an SSIM of 0.9. The picture is a real 4:2:0 frame with light grain added.
 */
@State(Scope.Thread)
public class PictureBenchmark {
  @Param("samples/sample.mp4")
  public String video = "";

  /** The picture's width, height and bit depth. */
  @Param("1920x1080:8")
  public String format = "";

  private final HistogramCounter counter = new HistogramCounter();
  private final FloorMeasure ssim = FloorMeasure.ssim(0.9);
  private byte[] bytes;
  private Picture picture;
  private int width;
  private int height;
  private int depth;

  @Setup
  public void decode() throws IOException {
    int[] numbers = Stream.of(format.split("[x:]", -1)).mapToInt(Integer::parseInt).toArray();
    width = numbers[0];
    height = numbers[1];
    depth = numbers[2];
    String filters =
        "scale="
            + width
            + ":"
            + height
            + ",noise=c0s=4,format="
            + (depth == 8 ? "yuv420p" : "yuv420p10le");
    bytes =
        Files.readAllBytes(
            BenchmarkVideos.derive(
                Path.of(video), "frame.yuv", "-i % -ss 4 -frames:v 1 -vf " + filters));
    ByteBuffer buffer = ByteBuffer.allocateDirect(bytes.length).put(bytes);
    int stride = depth == 8 ? width : 2 * width;
    picture =
        Picture.planar(
            new YuvFormat(
                YuvFormat.Subsampling.YUV420,
                depth,
                YuvFormat.Matrix.BT709,
                YuvFormat.Range.LIMITED),
            width,
            height,
            Plane.of(buffer.position(0), stride),
            Plane.of(buffer.position(stride * height), stride / 2),
            Plane.of(buffer.position(stride * height * 5 / 4), stride / 2));
  }

  @Benchmark
  public Histogram histogramTuned() {
    return counter.count(picture);
  }

  /**
   * The baseline for the library's histogram: it converts each pixel to RGB in fixed point, clamps
   * and counts.
   */
  @Benchmark
  public int[] histogramPlain() {
    int[] counts = new int[256];
    int extra = depth - 8;
    int half = 1 << (15 + extra);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        int chroma = width * height + (y >> 1) * (width >> 1) + (x >> 1);
        int luma = 76_309 * (value(y * width + x) - (16 << extra)) + half;
        int u = value(chroma) - (128 << extra);
        int v = value(chroma + width * height / 4) - (128 << extra);
        counts[Math.max(0, Math.min(255, (luma + 117_489 * v) >> (16 + extra)))]++;
        counts[Math.max(0, Math.min(255, (luma - 13_975 * u - 34_925 * v) >> (16 + extra)))]++;
        counts[Math.max(0, Math.min(255, (luma + 138_438 * u) >> (16 + extra)))]++;
      }
    }
    return counts;
  }

  @Benchmark
  public int[] ssimFloor() {
    return ssim.floors(picture);
  }

  private int value(int index) {
    return depth == 8
        ? bytes[index] & 0xFF
        : (bytes[2 * index] & 0xFF) | (bytes[2 * index + 1] << 8);
  }
}

package org.greenmetadata;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.MetadataGenerator;
import org.greenmetadata.picture.Histogram;
import org.greenmetadata.picture.Picture;
import org.greenmetadata.picture.Plane;
import org.greenmetadata.picture.YuvFormat;

/** Synthetic videos, as histograms with times. */
public final class Clips {
  public static final long TIMESCALE = 120_000;

  public record Frame(long time, Histogram histogram) {}

  private Clips() {}

  /** Returns a bell-shaped histogram around {@code centre}, with no value above {@code peak}. */
  public static Histogram bell(double centre, double spread, int peak) {
    long[] counts = new long[256];
    for (int value = 0; value <= peak; value++) {
      counts[value] = Math.round(2000 * Math.exp(-Math.pow((value - centre) / spread, 2)));
    }
    counts[peak]++;
    return Histogram.of(counts);
  }

  public static Histogram flat(int value) {
    long[] counts = new long[256];
    counts[value] = 3000;
    return Histogram.of(counts);
  }

  /**
   * Returns a random clip of black, flashes, fades, noise and steady scenes, at 1 to 120 Hz or a
   * variable rate.
   */
  public static List<Frame> random(Random random, int frames) {
    int period = new int[] {1000, 2002, 4000, 4004, 5000, 120_000, 0}[random.nextInt(7)];
    List<Frame> clip = new ArrayList<>();
    long time = random.nextInt(1_000_000) - 500_000L;
    while (clip.size() < frames) {
      int kind = random.nextInt(5);
      int length = kind == 0 ? 1 : 1 + random.nextInt(200);
      int from = random.nextInt(256);
      int to = random.nextInt(256);
      int spread = 3 + random.nextInt(60);
      for (int i = 0; i < length && clip.size() < frames; i++) {
        int centre =
            kind == 2
                ? from + (to - from) * i / length
                : kind == 3 ? from + random.nextInt(9) : from;
        Histogram histogram =
            kind < 2
                ? flat(kind == 0 ? 255 : 0)
                : bell(centre, spread, Math.min(255, centre + 2 * spread));
        clip.add(new Frame(time, histogram));
        time += period > 0 ? period : 1 + random.nextInt(9000);
      }
    }
    return clip;
  }

  public static List<Frame> at25Hz(int frames, IntFunction<Histogram> histogram) {
    return IntStream.range(0, frames)
        .mapToObj(i -> new Frame(4800L * i, histogram.apply(i)))
        .toList();
  }

  public static Timeline generate(GeneratorSettings settings, List<Frame> clip) {
    Timeline.Builder builder = Timeline.builder(settings.format(TIMESCALE));
    MetadataGenerator generator = new MetadataGenerator(settings, TIMESCALE, builder::add);
    clip.forEach(frame -> generator.add(frame.time(), frame.histogram()));
    generator.finish();
    return builder.build(clip.get(clip.size() - 1).time() + 4800);
  }

  public static MetadataSet set(int lossless, int... clipLevelsAndPsnrs) {
    List<OperatingPoint> points = new ArrayList<>();
    for (int i = 0; i < clipLevelsAndPsnrs.length; i += 2) {
      points.add(new OperatingPoint(clipLevelsAndPsnrs[i], clipLevelsAndPsnrs[i + 1]));
    }
    return MetadataSet.of(lossless, points);
  }

  /** A grey full-range picture. */
  public static Picture grey(int width, int height, java.util.function.IntBinaryOperator luma) {
    byte[] y = new byte[width * height];
    for (int i = 0; i < y.length; i++) {
      y[i] = (byte) luma.applyAsInt(i % width, i / width);
    }
    byte[] chroma = new byte[y.length];
    Arrays.fill(chroma, (byte) 128);
    Plane neutral = Plane.of(ByteBuffer.wrap(chroma), width);
    YuvFormat format =
        new YuvFormat(
            YuvFormat.Subsampling.YUV444, 8, YuvFormat.Matrix.BT709, YuvFormat.Range.FULL);
    return Picture.planar(
        format, width, height, Plane.of(ByteBuffer.wrap(y), width), neutral, neutral);
  }
}

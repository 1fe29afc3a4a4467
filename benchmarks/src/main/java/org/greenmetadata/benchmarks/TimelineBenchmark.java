package org.greenmetadata.benchmarks;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.display.PowerModel;
import org.greenmetadata.ffmpeg.DecodeOptions;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.MetadataGenerator;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.picture.Histogram;
import org.greenmetadata.picture.HistogramCounter;
import org.greenmetadata.player.Policy;
import org.greenmetadata.player.PowerOptimizer;
import org.greenmetadata.schedule.Scheduler;
import org.openjdk.jmh.annotations.*;

/**
 * JMH benchmarks of the work that needs no pixels: generating samples from histograms, reading two
 * hours of metadata from an MP4, a player's call for one frame, and scheduling a film's backlight.
 */
@State(Scope.Thread)
public class TimelineBenchmark {
  private static final int FRAMES = 2000;
  private static final int FRAMES_IN_TWO_HOURS = 172_800;

  @Param("samples/sample.mp4")
  public String video = "";

  private final List<Histogram> histograms = new ArrayList<>();
  private final Scheduler scheduler =
      Scheduler.of(
              IntStream.rangeClosed(1, 256).mapToDouble(k -> k / 256.0).toArray(),
              PowerModel.linear(1, 0))
          .withRatio(0.06)
          .withHold(5);
  private final double[] floors = new double[216_000];
  private byte[] file;
  private PowerOptimizer optimizer;
  private long frame;

  @Setup
  public void prepare() throws IOException {
    try (VideoReader reader =
        VideoReader.open(Path.of(video), DecodeOptions.DEFAULT.withThreads(1))) {
      HistogramCounter counter = new HistogramCounter();
      reader.<Histogram>measure(
          () -> (index, picture) -> counter.count(picture),
          (time, histogram) -> histograms.add(histogram));
    }
    Timeline timeline = BenchmarkVideos.worstCaseTimeline(FRAMES_IN_TWO_HOURS);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Mp4File.writeMetadataOnly(timeline, Channels.newChannel(out));
    file = out.toByteArray();
    optimizer = PowerOptimizer.builder().policy(Policy.LOSSLESS).build(timeline);
    Arrays.setAll(
        floors,
        i -> DisplayProfile.DEFAULT.backlightFor(histograms.get(i % histograms.size()).floor(30)));
  }

  @Benchmark
  @OperationsPerInvocation(FRAMES)
  public List<Sample> generate() {
    List<Sample> samples = new ArrayList<>();
    MetadataGenerator generator =
        new MetadataGenerator(GeneratorSettings.DEFAULT, 24, samples::add);
    for (int i = 0; i < FRAMES; i++) {
      generator.add(i, histograms.get(i % histograms.size()));
    }
    generator.finish();
    return samples;
  }

  @Benchmark
  public Optional<Timeline> read() throws IOException {
    return Mp4File.open(file).read();
  }

  @Benchmark
  public double update() {
    return optimizer.update(frame++ % FRAMES_IN_TWO_HOURS * 1_000_000 / 24).gain();
  }

  @Benchmark
  public double[] schedule() {
    return scheduler.schedule(floors);
  }
}

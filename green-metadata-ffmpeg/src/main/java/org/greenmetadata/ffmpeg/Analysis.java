package org.greenmetadata.ffmpeg;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.Transfer;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.MetadataGenerator;
import org.greenmetadata.internal.Checks;
import org.greenmetadata.internal.analysis.FrameFeed;
import org.greenmetadata.picture.HistogramCounter;

/** The metadata of a video, and what was learnt while generating it. Immutable. */
public final class Analysis {
  private final Timeline timeline;
  private final long frames;
  private final long damagedFrames;
  private final Transfer transfer;
  private final double[] worstPsnrs;

  private Analysis(Timeline timeline, long frames, VideoReader reader, double[] worstPsnrs) {
    this.timeline = timeline;
    this.frames = frames;
    this.damagedFrames = reader.damagedFrames();
    this.transfer = reader.transfer();
    this.worstPsnrs = worstPsnrs;
  }

  /** Analyses the first video in a file, on all processors. */
  public static Analysis of(Path file, GeneratorSettings settings) throws IOException {
    try (VideoReader reader = VideoReader.open(file, DecodeOptions.DEFAULT)) {
      return of(reader, settings);
    }
  }

  /** Analyses the reader's remaining frames, and leaves it open. */
  public static Analysis of(VideoReader reader, GeneratorSettings settings) throws IOException {
    Timeline.Builder samples = Timeline.builder(settings.format(reader.timescale()));
    MetadataGenerator generator = new MetadataGenerator(settings, reader.timescale(), samples::add);
    FrameFeed feed = new FrameFeed(settings, generator);
    long end =
        reader.measure(
            () -> {
              HistogramCounter counter = new HistogramCounter();
              return (index, picture) -> feed.measure(index, picture, counter);
            },
            feed::add);
    long frames = feed.finish();
    if (frames == 0) {
      throw new GreenMetadataException("no frame is left to analyse");
    }
    double[] worst =
        IntStream.rangeClosed(0, settings.levelCount()).mapToDouble(generator::worstPsnr).toArray();
    return new Analysis(samples.build(end), frames, reader, worst);
  }

  /** Returns the metadata, in the video's own ticks. */
  public Timeline timeline() {
    return timeline;
  }

  /** Returns the number of frames decoded. */
  public long frames() {
    return frames;
  }

  /** Returns how many pictures were concealed or could not be decoded. */
  public long damagedFrames() {
    return damagedFrames;
  }

  /** Returns the video's transfer function. Players leave HDR undimmed. */
  public Transfer transfer() {
    return transfer;
  }

  /** Returns the PSNR in dB of the worst frame at a level from 0 to N; infinite if none clips. */
  public double worstPsnr(int level) {
    return worstPsnrs[Checks.range("level", level, 0, worstPsnrs.length - 1)];
  }
}

package org.greenmetadata.ffmpeg;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.Transfer;
import org.greenmetadata.ffmpeg.VideoReader.Measurer;
import org.greenmetadata.ffmpeg.VideoReader.Results;
import org.greenmetadata.generate.FrameMeter;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.MeasuredFrame;
import org.greenmetadata.generate.MetadataGenerator;
import org.greenmetadata.generate.WorstFrames;
import org.greenmetadata.isobmff.Mp4File;
import org.jspecify.annotations.Nullable;

/** The metadata of a video, and what was learnt while generating it. Immutable. */
public final class Analysis implements WorstFrames {
  private final Timeline timeline;
  private final long frames;
  private final long damagedFrames;
  private final long unmeasuredFrames;
  private final List<String> warnings;
  private final Transfer transfer;

  /** Finished, and kept for its figures. */
  private final MetadataGenerator generator;

  private Analysis(Timeline timeline, GeneratorFeed<?> feed, VideoReader reader) {
    this.timeline = timeline;
    this.frames = feed.frames;
    this.unmeasuredFrames = feed.unmeasured;
    this.warnings = reader.warnings();
    this.generator = feed.generator;
    this.damagedFrames = reader.damagedFrames();
    this.transfer = reader.transfer();
  }

  /**
   * Analyses a file on all processors. Of several videos it takes the one that {@link Mp4File} or
   * {@code TsFile} does.
   *
   * @throws GreenMetadataException if there is no video to decode, or an MP4 file lacks more than
   *     the end of its last fragment
   */
  public static Analysis of(Path file, GeneratorSettings settings) throws IOException {
    try (VideoReader reader = VideoReader.open(file, DecodeOptions.DEFAULT)) {
      reader.checkUsable();
      return of(reader, settings);
    }
  }

  /** Analyses the reader's remaining frames, and leaves it open. */
  public static Analysis of(VideoReader reader, GeneratorSettings settings) throws IOException {
    return of(reader, settings, () -> (index, picture) -> true, (time, unused) -> {});
  }

  /** Analyses the remaining frames, and in the same pass does a {@link VideoReader#measure}. */
  public static <T> Analysis of(
      VideoReader reader,
      GeneratorSettings settings,
      Supplier<Measurer<T>> measurers,
      Results<T> results)
      throws IOException {
    GeneratorFeed<T> feed = new GeneratorFeed<>(settings, reader.timescale(), results);
    long end =
        reader.measure(
            () -> {
              FrameMeter meter = new FrameMeter(settings);
              Measurer<T> other = measurers.get();
              return (index, picture) ->
                  new Measured<>(meter.measure(index, picture), other.measure(index, picture));
            },
            feed);
    if (feed.frames == 0) {
      throw new GreenMetadataException("no frame is left to analyse");
    }
    reader.checkTimesDoNotRestart();
    return new Analysis(feed.finish(end), feed, reader);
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

  /**
   * Returns how many of the frames are left undimmed because they are not {@linkplain
   * VideoFrame#isMeasurable measurable}.
   */
  public long unmeasuredFrames() {
    return unmeasuredFrames;
  }

  /** Returns what a user should hear of, as {@link VideoReader#warnings} does. */
  public List<String> warnings() {
    return warnings;
  }

  /**
   * Returns the video's transfer function: HDR if any picture is. Such pictures are left undimmed.
   */
  public Transfer transfer() {
    return transfer;
  }

  /**
   * Returns the PSNR in dB of the worst frame at a level from 0 to N, over all variants; infinite
   * if none clips.
   */
  public double worstPsnr(int level) {
    return generator.worstPsnr(level);
  }

  @Override
  public double worstPsnr(int variant, int level) {
    return generator.worstPsnr(variant, level);
  }

  @Override
  public double worstHighlights(int variant, int level) {
    return generator.worstHighlights(variant, level);
  }

  private record Measured<T>(MeasuredFrame frame, T other) {}

  /** Feeds the generator. Frames that share a time, as in damaged streams, go in as one. */
  private static final class GeneratorFeed<T> implements Results<Measured<T>> {
    private final Timeline.Builder samples;
    private final MetadataGenerator generator;
    private final Results<T> others;
    private @Nullable MeasuredFrame held;
    private long heldTime;
    private long frames;
    private long unmeasured;

    GeneratorFeed(GeneratorSettings settings, long timescale, Results<T> others) {
      this.samples = Timeline.builder(settings.format(timescale));
      this.generator = new MetadataGenerator(settings, timescale, samples::add);
      this.others = others;
    }

    @Override
    public void accept(long time, Measured<T> measured) throws IOException {
      add(time, measured.frame());
      others.accept(time, measured.other());
    }

    @Override
    public void acceptUnmeasured(long time, Measured<T> measured) throws IOException {
      add(time, MeasuredFrame.UNMEASURED);
      unmeasured++;
      others.acceptUnmeasured(time, measured.other());
    }

    private void add(long time, MeasuredFrame frame) {
      if (time != heldTime) {
        release();
      }
      held = held == null ? frame : held.plus(frame);
      heldTime = time;
      frames++;
    }

    Timeline finish(long end) {
      release();
      generator.finish();
      return samples.build(end);
    }

    private void release() {
      if (held != null) {
        generator.add(heldTime, held);
        held = null;
      }
    }
  }
}

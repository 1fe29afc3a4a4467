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

/**
 * The result of decoding a video and generating its Green Metadata: the timeline, and figures on
 * the frames that were measured. Immutable.
 */
public final class Analysis implements WorstFrames {
  private final Timeline timeline;
  private final long frames;
  private final long damagedFrames;
  private final long unmeasuredFrames;
  private final List<String> warnings;
  private final Transfer transfer;

  /** The finished generator, which is kept for its figures on the worst frames. */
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
   * Analyses a file on all processors. Of several videos it takes the one to which {@link Mp4File}
   * or {@code TsFile} would add the metadata.
   *
   * @param file a video in any container that FFmpeg reads
   * @param settings the quality targets and display limits to generate metadata for
   * @return the metadata, with figures and warnings
   * @throws GreenMetadataException if the file has no video that can be decoded, its timestamps
   *     restart in a container that does not allow that, or it is an MP4 file that lacks more than
   *     the end of its last fragment
   * @throws IOException if the file cannot be read, or the thread is interrupted
   * @throws UnsatisfiedLinkError if FFmpeg's native libraries cannot be loaded
   */
  public static Analysis of(Path file, GeneratorSettings settings) throws IOException {
    try (VideoReader reader = VideoReader.open(file, DecodeOptions.DEFAULT)) {
      reader.checkUsable();
      return of(reader, settings);
    }
  }

  /**
   * Analyses the frames that a reader has not yet returned.
   *
   * @param reader an open reader, which is left open at its end
   * @param settings the quality targets and display limits to generate metadata for
   * @return the metadata, with figures and warnings
   * @throws GreenMetadataException if no frame is left, {@link VideoReader#next} throws it, or the
   *     timestamps restart in a container that does not allow that
   * @throws IOException if the input cannot be read, the reader is closed, or the thread is
   *     interrupted
   */
  public static Analysis of(VideoReader reader, GeneratorSettings settings) throws IOException {
    return of(reader, settings, () -> (index, picture) -> true, (time, unused) -> {});
  }

  /**
   * Analyses a reader's remaining frames, and in the same pass runs a measurement of the caller's,
   * as {@link VideoReader#measure} would.
   *
   * @param <T> the result of the caller's measurement for one frame
   * @param reader an open reader, which is left open at its end
   * @param settings the quality targets and display limits to generate metadata for
   * @param measurers makes one measurer for each worker thread
   * @param results receives the measurers' results in presentation order, on the calling thread
   * @return the metadata, with figures and warnings
   * @throws GreenMetadataException for the reasons of {@link #of(VideoReader, GeneratorSettings)}
   * @throws IOException if the input cannot be read, the reader is closed, the thread is
   *     interrupted, or {@code results} throws it
   */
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

  /** {@return the metadata, with times in the video's own ticks} */
  public Timeline timeline() {
    return timeline;
  }

  /** {@return the number of frames decoded} */
  public long frames() {
    return frames;
  }

  /**
   * {@return how many pictures had errors concealed, had a damaged timestamp or could not be
   * decoded}
   */
  public long damagedFrames() {
    return damagedFrames;
  }

  /**
   * {@return how many frames are left undimmed because they are not {@linkplain
   * VideoFrame#isMeasurable measurable}}
   */
  public long unmeasuredFrames() {
    return unmeasuredFrames;
  }

  /** {@return the reader's {@linkplain VideoReader#warnings warnings} at the end of the video} */
  public List<String> warnings() {
    return warnings;
  }

  /**
   * {@return the video's transfer function, which is HDR if any picture is} HDR pictures are left
   * undimmed.
   */
  public Transfer transfer() {
    return transfer;
  }

  /**
   * {@return the PSNR in dB of the worst frame at a level, over all variants; infinite if no pixel
   * clips}
   *
   * @param level the quality level, from 0 (lossless) to the number of targets
   * @throws IllegalArgumentException if the level is out of range
   */
  public double worstPsnr(int level) {
    return generator.worstPsnr(level);
  }

  /**
   * {@inheritDoc}
   *
   * @throws IllegalArgumentException if the variant or the level is out of range
   */
  @Override
  public double worstPsnr(int variant, int level) {
    return generator.worstPsnr(variant, level);
  }

  /**
   * {@inheritDoc}
   *
   * @throws IllegalArgumentException if the variant or the level is out of range
   */
  @Override
  public double worstHighlights(int variant, int level) {
    return generator.worstHighlights(variant, level);
  }

  private record Measured<T>(MeasuredFrame frame, T other) {}

  /**
   * Passes measured frames to the generator. The generator needs rising times, so frames that share
   * a time, as in damaged streams, are merged into one.
   */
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

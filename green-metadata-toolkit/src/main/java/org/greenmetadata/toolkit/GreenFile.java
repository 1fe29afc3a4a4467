package org.greenmetadata.toolkit;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.greenmetadata.MediaFile;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.Timeline;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.ffmpeg.Analysis;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.floor.FloorMeasure;
import org.greenmetadata.schedule.Scheduler;
import org.greenmetadata.toolkit.result.MethodScores;
import org.greenmetadata.toolkit.result.Scheduled;
import org.greenmetadata.toolkit.result.Simulation;
import org.greenmetadata.toolkit.result.Summary;
import org.greenmetadata.toolkit.result.Verification;
import org.jspecify.annotations.Nullable;

/**
 * An open file and the jobs that it can do. Without a track or a program in the options, its video
 * is the one that has metadata, or else the first moving one.
 *
 * <p>For a video without metadata, the jobs that read metadata take it from the side file {@code
 * NAME.green.mp4} or {@code NAME.json}, where NAME is the video's whole name. They also take an HLS
 * playlist or a DASH manifest, which the jobs on a single video refuse. Not thread-safe.
 */
public final class GreenFile implements Closeable {
  private final Source source;
  private final JobOptions options;

  /** Metadata that stands in for the file's own, and its file if it has one. */
  private FileException.@Nullable Work<Timeline> given;

  private @Nullable Path givenFile;

  GreenFile(Source source) {
    this.source = source;
    this.options = source.options;
  }

  /** Returns what the file is. */
  public FileKind kind() {
    return source.kind;
  }

  /**
   * Returns whether the file itself has metadata for its video, even damaged. A side file does not
   * count.
   *
   * @throws FileException if the file cannot be read
   */
  public boolean hasMetadata() throws FileException {
    return source.hasMetadata();
  }

  /** Returns false for a file that holds only metadata, and for an encrypted presentation. */
  public boolean hasPictures() {
    try {
      return source.hasPictures();
    } catch (FileException unreadable) {
      // A playlist or a manifest is parsed on demand, and any job on it throws this error.
      return true;
    }
  }

  /**
   * Makes all later jobs use another file's metadata, moved onto this video's clock, and returns
   * this object.
   */
  public GreenFile useMetadata(Path file) {
    given = () -> Source.metadataOf(file, options);
    givenFile = file;
    return this;
  }

  /**
   * Makes all later jobs use a timeline, moved onto this video's clock, and returns this object.
   */
  public GreenFile useMetadata(Timeline timeline) {
    given = () -> timeline;
    givenFile = null;
    return this;
  }

  /**
   * Returns the metadata on the video's clock: that given to {@code useMetadata}, or else the
   * file's own or its side file's.
   *
   * @throws FileException if there is none, it is damaged, or the given one does not fit the video
   */
  public Timeline metadata() throws FileException {
    return given == null ? source.metadata() : source.align(FileException.on(source.name, given));
  }

  /**
   * Starts to decode the video. The caller closes the reader.
   *
   * @throws FileException if it is no single video, or cannot be decoded
   */
  public VideoReader openReader() throws FileException {
    return source.video().openReader();
  }

  /**
   * Decodes the video and generates its metadata.
   *
   * @throws FileException if it is no single video, or cannot be decoded
   */
  public Analysis analyze() throws FileException {
    return source.video().analyze(options.settings());
  }

  /**
   * Analyses the video, and writes the metadata alone, as {@link FileKind#forMetadata} says.
   *
   * @throws FileException if the video cannot be decoded, or the output is refused or cannot be
   *     written
   * @throws IllegalArgumentException unless the name ends in {@code .json} or {@code .mp4}
   */
  public Summary analyze(Path output) throws FileException {
    FileKind kind = FileKind.forMetadata(output);
    OutputFile target = target(output);
    Analysis analysis = analyze();
    target.writeMetadata(analysis.timeline(), kind);
    return Summary.of(analysis);
  }

  /**
   * Writes a copy of an MP4 or TS with metadata, in place of any that its video had. The metadata
   * is that given to {@code useMetadata}, or else a new analysis.
   *
   * @throws FileException if it is no MP4 or TS that can be decoded, the given metadata does not
   *     fit it, or the output is refused or cannot be written
   */
  public Summary mux(Path output) throws FileException {
    OutputFile target = target(output);
    MediaFile container = writableContainer();
    target.warnOfMisleadingName(kind());
    Summary summary = metadataToMux();
    target.write(out -> container.write(summary.timeline(), out));
    if (hasMetadata()) {
      source.note("its Green Metadata was replaced in the output");
    }
    return summary;
  }

  /**
   * Does what {@link #mux(Path)} does into a channel, and leaves that open.
   *
   * @throws FileException if it is no MP4 or TS that can be decoded, the given metadata does not
   *     fit it, or writing fails
   */
  public Summary mux(WritableByteChannel out) throws FileException {
    MediaFile container = writableContainer();
    Summary summary = metadataToMux();
    return FileException.on(
        source.name,
        () -> {
          container.write(summary.timeline(), out);
          return summary;
        });
  }

  /**
   * Writes the metadata alone, as {@link FileKind#forMetadata} says.
   *
   * @throws FileException if there is no readable metadata, or the output is refused or cannot be
   *     written
   * @throws IllegalArgumentException unless the name ends in {@code .json} or {@code .mp4}
   */
  public void extract(Path output) throws FileException {
    FileKind kind = FileKind.forMetadata(output);
    targetOfReading(output).writeMetadata(metadata(), kind);
  }

  /**
   * Writes a copy without metadata: for every video, unless the options pick one.
   *
   * @throws FileException if it is no MP4 or TS, or the output is refused or cannot be written
   */
  public void strip(Path output) throws FileException {
    target(output).write(source.video().container()::strip);
    if (!hasMetadata()) {
      source.note("it has no Green Metadata, so the output is a plain copy");
    }
  }

  /**
   * Decodes the video, and checks the metadata against the rules and its own targets. Of a
   * presentation it checks every clear SDR video, unless the options pick one.
   *
   * @throws FileException if there is no readable metadata, or the video cannot be decoded
   */
  public Verification verify() throws FileException {
    return verified(UnaryOperator.identity());
  }

  /**
   * Verifies with other PSNR targets, for metadata that names none.
   *
   * @throws IllegalArgumentException unless they fall, and there is one for each level
   * @throws FileException if there is no readable metadata, or the video cannot be decoded
   */
  public Verification verify(List<Integer> targets) throws FileException {
    return verified(
        own ->
            Timeline.of(
                new MetadataFormat(own.format().timescale(), own.format().variants(), targets),
                own.samples(),
                own.endTime()));
  }

  /**
   * Plays the video through the optimizer. One without metadata is analysed first.
   *
   * @throws FileException if the metadata is damaged, or the video cannot be decoded
   */
  public Simulation simulate(Viewing viewing) throws FileException {
    return PlaybackJobs.simulate(source, metadataToPlay(), viewing, (seconds, adjustment) -> {});
  }

  /**
   * Simulates, and writes each frame's time, backlight, gain and offset as CSV.
   *
   * @throws FileException if the metadata is damaged, the video cannot be decoded, or the trace is
   *     refused or cannot be written
   */
  public Simulation simulate(Viewing viewing, Path trace) throws FileException {
    OutputFile target = targetOfReading(trace);
    return PlaybackJobs.trace(source, metadataToPlay(), viewing, target);
  }

  /**
   * Writes one HTML page with plots and pictures, which loads nothing else.
   *
   * @throws FileException if the metadata is damaged, the video cannot be decoded, or the page is
   *     refused or cannot be written
   */
  public void report(Viewing viewing, Path page) throws FileException {
    OutputFile target = targetOfReading(page);
    PlaybackJobs.report(source, metadataToPlay(), viewing, target);
  }

  /**
   * Runs every method on the video, through one LCD model, and draws a page if one is named.
   *
   * @throws FileException if it is no single SDR video that can be decoded, or the page is refused
   *     or cannot be written
   */
  public MethodScores compare(DisplayProfile display, @Nullable Path page) throws FileException {
    return PlaybackJobs.compare(source.video(), display, page == null ? null : target(page));
  }

  /**
   * Writes the backlight file of least energy.
   *
   * @param measure gives each frame's floor, by its first threshold
   * @param scheduler makes the scheduler from the frames' times in microseconds
   * @throws FileException if the video cannot be decoded, or the output is refused or cannot be
   *     written
   */
  public Scheduled schedule(
      FloorMeasure measure,
      DisplayProfile display,
      Function<long[], Scheduler> scheduler,
      Path output)
      throws FileException {
    OutputFile target = target(output);
    return FrameFloors.measure(source.video(), measure, display)
        .schedule(scheduler, measure.compensated(), target);
  }

  @Override
  public void close() throws FileException {
    source.close();
  }

  private Verification verified(UnaryOperator<Timeline> withTargets) throws FileException {
    return source.verify(given == null ? null : metadata(), withTargets);
  }

  private OutputFile target(Path output) throws FileException {
    return OutputFile.check(output, options, source.name, () -> source.filesWith(givenFile));
  }

  /** For a job that reads the metadata, a side file is an input too. */
  private OutputFile targetOfReading(Path output) throws FileException {
    return OutputFile.check(
        output,
        options,
        source.name,
        () ->
            Stream.concat(source.filesWith(givenFile).stream(), source.sideFile().stream())
                .toList());
  }

  private MediaFile writableContainer() throws FileException {
    MediaFile container = source.video().container();
    try {
      container.checkWritable();
    } catch (IOException e) {
      throw FileException.of(source.name, e);
    }
    return container;
  }

  private Summary metadataToMux() throws FileException {
    if (given == null) {
      return Summary.of(analyze());
    }
    Timeline timeline = metadata();
    source.video().describeContainer();
    return Summary.of(timeline);
  }

  private Timeline metadataToPlay() throws FileException {
    return given != null ? metadata() : source.metadataToPlay();
  }
}

package org.greenmetadata.toolkit;

import java.io.Closeable;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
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
 * is the one that has metadata, or else the first moving one. Not thread-safe.
 */
public final class GreenFile implements Closeable {
  private final Source source;
  private final GreenMetadata options;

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

  /** Returns whether the file has metadata for its video, even damaged. */
  public boolean hasMetadata() throws FileException {
    return source.hasMetadata();
  }

  /** Returns false for a file that holds only metadata. */
  public boolean hasPictures() {
    return source.hasPictures();
  }

  /**
   * Makes all later jobs use another file's metadata, moved onto this video's clock, and returns
   * this object.
   */
  public GreenFile useMetadata(Path file) {
    given = () -> source.metadataOf(file);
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

  /** Returns the file's metadata, or that given to {@code useMetadata}, on the video's clock. */
  public Timeline metadata() throws FileException {
    return given == null ? source.metadata() : source.align(FileException.on(source.name, given));
  }

  /** Starts to decode the video. The caller closes the reader. */
  public VideoReader openReader() throws FileException {
    return source.openReader();
  }

  /** Decodes the video and generates its metadata. */
  public Analysis analyze() throws FileException {
    return source.analyze(options.settings);
  }

  /** Analyses the video, and writes the metadata alone, as {@link FileKind#forMetadata} says. */
  public Summary analyze(Path output) throws FileException {
    FileKind kind = FileKind.forMetadata(output);
    Target target = target(output);
    Analysis analysis = analyze();
    target.writeMetadata(analysis.timeline(), kind);
    return Summary.of(analysis);
  }

  /**
   * Writes a copy of an MP4 or TS with metadata, in place of any that its video had. The metadata
   * is that given to {@code useMetadata}, or else a new analysis.
   */
  public Summary mux(Path output) throws FileException {
    Target target = target(output);
    MediaFile container = source.writableContainer();
    target.warnOfMisleadingName(kind(), options);
    Summary summary = metadataToMux();
    target.write(out -> container.write(summary.timeline(), out));
    if (hasMetadata()) {
      source.note("its Green Metadata was replaced in the output");
    }
    return summary;
  }

  /** Does what {@link #mux(Path)} does into a channel, and leaves that open. */
  public Summary mux(WritableByteChannel out) throws FileException {
    MediaFile container = source.writableContainer();
    Summary summary = metadataToMux();
    return FileException.on(
        source.name,
        () -> {
          container.write(summary.timeline(), out);
          return summary;
        });
  }

  /** Writes the metadata alone, as {@link FileKind#forMetadata} says. */
  public void extract(Path output) throws FileException {
    FileKind kind = FileKind.forMetadata(output);
    target(output).writeMetadata(metadata(), kind);
  }

  /** Writes a copy without metadata: for every video, unless the options pick one. */
  public void strip(Path output) throws FileException {
    target(output).write(source.container()::strip);
    if (!hasMetadata()) {
      source.note("it has no Green Metadata, so the output is a plain copy");
    }
  }

  /** Decodes the video, and checks the metadata against the rules and its own targets. */
  public Verification verify() throws FileException {
    return verified(UnaryOperator.identity());
  }

  /**
   * Verifies with other PSNR targets, for metadata that names none.
   *
   * @throws IllegalArgumentException unless they fall, and there is one for each level
   */
  public Verification verify(List<Integer> targets) throws FileException {
    return verified(
        own ->
            Timeline.of(
                new MetadataFormat(own.format().timescale(), own.format().variants(), targets),
                own.samples(),
                own.endTime()));
  }

  /** Plays the video through the optimizer. One without metadata is analysed first. */
  public Simulation simulate(Viewing viewing) throws FileException {
    return PlaybackJobs.simulate(source, metadataToPlay(), viewing, (seconds, adjustment) -> {});
  }

  /** Simulates, and writes each frame's time, backlight, gain and offset as CSV. */
  public Simulation simulate(Viewing viewing, Path trace) throws FileException {
    Target target = target(trace);
    return PlaybackJobs.trace(source, metadataToPlay(), viewing, target);
  }

  /** Writes one HTML page with plots and pictures, which loads nothing else. */
  public void report(Viewing viewing, Path page) throws FileException {
    Target target = target(page);
    PlaybackJobs.report(source, metadataToPlay(), viewing, target);
  }

  /** Runs every method on the video, through one LCD model, and draws a page if one is named. */
  public MethodScores compare(DisplayProfile display, @Nullable Path page) throws FileException {
    return PlaybackJobs.compare(source, display, page == null ? null : target(page));
  }

  /**
   * Writes the backlight file of least energy.
   *
   * @param measure gives each frame's floor, by its first threshold
   * @param scheduler makes the scheduler from the frames' times in microseconds
   */
  public Scheduled schedule(
      FloorMeasure measure,
      DisplayProfile display,
      Function<long[], Scheduler> scheduler,
      Path output)
      throws FileException {
    Target target = target(output);
    return FrameFloors.measure(source, measure, display)
        .schedule(scheduler, measure.compensated(), target);
  }

  @Override
  public void close() throws FileException {
    source.close();
  }

  private Verification verified(UnaryOperator<Timeline> withTargets) throws FileException {
    if (source.playlist != null) {
      return source.playlist.verify(given == null ? null : metadata(), withTargets);
    }
    Timeline timeline = withTargets.apply(metadata());
    return source.footage().verify(timeline, options.verifier(timeline));
  }

  private Target target(Path output) throws FileException {
    return Target.of(output, options, source.name, source.path, givenFile);
  }

  private Summary metadataToMux() throws FileException {
    if (given == null) {
      return Summary.of(analyze());
    }
    Timeline timeline = metadata();
    source.describeContainer();
    return Summary.of(timeline);
  }

  private Timeline metadataToPlay() throws FileException {
    if (given != null || source.playlist != null || hasMetadata()) {
      return metadata();
    }
    Timeline timeline = analyze().timeline();
    source.note("it has no Green Metadata, so it was analysed first");
    return timeline;
  }
}

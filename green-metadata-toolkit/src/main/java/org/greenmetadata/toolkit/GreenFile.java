package org.greenmetadata.toolkit;

import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.greenmetadata.MediaFile;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.Timeline;
import org.greenmetadata.client.internal.Addresses;
import org.greenmetadata.client.internal.RequestHeaders;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.ffmpeg.Analysis;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.floor.FloorMeasure;
import org.greenmetadata.schedule.Scheduler;
import org.greenmetadata.streaming.DevicePower;
import org.greenmetadata.toolkit.internal.download.ServerFile;
import org.greenmetadata.toolkit.result.BudgetSimulation;
import org.greenmetadata.toolkit.result.MethodScores;
import org.greenmetadata.toolkit.result.Scheduled;
import org.greenmetadata.toolkit.result.Simulation;
import org.greenmetadata.toolkit.result.Summary;
import org.greenmetadata.toolkit.result.Verification;
import org.jspecify.annotations.Nullable;

/**
 * A file on disk or at an address that {@link GreenMetadata} has opened, and the jobs on it.
 * Without a track or a program in the options, its video is the one that has metadata, or else the
 * first that is not a still image such as a cover.
 *
 * <p>For a video without metadata, the jobs that read metadata take it from the side file {@code
 * NAME.green.mp4} or {@code NAME.json}, where NAME is the video's whole name. They also take an HLS
 * playlist or a DASH manifest, which the jobs on a single video refuse. For a file at an address,
 * any job also throws a {@link FileException} if a download fails. Not thread-safe.
 */
public final class GreenFile implements Closeable {
  private final Source source;
  private final JobOptions options;

  /** Reads the metadata that was given to {@code useMetadata}; null if none was. */
  private FileException.@Nullable Work<Timeline> givenMetadata;

  /** The file on disk that the given metadata comes from, which no output may replace. */
  private @Nullable Path givenFile;

  GreenFile(Source source) {
    this.source = source;
    this.options = source.options;
  }

  /**
   * {@return what messages call the file: its path, or its address without the user and the query}
   */
  public String name() {
    return source.name;
  }

  /** {@return the file's format, by its content} */
  public FileKind kind() {
    return source.kind;
  }

  /**
   * Looks for metadata in the file itself. A side file does not count.
   *
   * @return whether the file has metadata for its video, even damaged
   * @throws FileException if the file cannot be read
   */
  public boolean hasMetadata() throws FileException {
    return source.hasMetadata();
  }

  /**
   * Looks for metadata that can be read without the media, so that little has to be downloaded for
   * it. Metadata given to {@code useMetadata} does not count.
   *
   * @return true for a metadata track, a side file or metadata alone; false for sections in a
   *     transport stream or in HLS segments, and if there is no metadata
   * @throws FileException if the file cannot be read
   */
  public boolean hasSeparateMetadata() throws FileException {
    return source.hasSeparateMetadata();
  }

  /**
   * {@return whether there is video to decode; false for metadata alone and for an encrypted
   * presentation}
   */
  public boolean hasPictures() {
    try {
      return source.hasPictures();
    } catch (FileException unreadable) {
      // A playlist or a manifest is parsed on demand, and any job on it throws this error.
      return true;
    }
  }

  /**
   * Makes all later jobs use another file's metadata. It is moved onto this video's clock when a
   * job needs it, and that job fails if it cannot be read or does not fit.
   *
   * @param file any file with metadata that {@link GreenMetadata#open(Path)} takes
   * @return this object
   */
  public GreenFile useMetadata(Path file) {
    givenMetadata = () -> Source.metadataOf(Input.of(file), options);
    givenFile = file;
    return this;
  }

  /**
   * Makes all later jobs use the metadata at an address. It is moved onto this video's clock when a
   * job needs it, and that job fails if it cannot be read or does not fit. The options' headers are
   * sent to this address unless the video is at an address of another origin.
   *
   * @param address any address with metadata that {@link GreenMetadata#open(URI)} takes
   * @return this object
   */
  public GreenFile useMetadata(URI address) {
    ServerFile video = source.input.remote();
    JobOptions allowed =
        video == null || Addresses.originOf(video.address()).equals(Addresses.originOf(address))
            ? options
            : options.changed(copy -> copy.headers = RequestHeaders.NONE);
    givenMetadata =
        () -> {
          try (Input input = Input.of(address, allowed)) {
            return Source.metadataOf(input, options);
          }
        };
    givenFile = null;
    return this;
  }

  /**
   * Makes all later jobs use a timeline. It is moved onto this video's clock when a job needs it,
   * and that job fails if it does not fit.
   *
   * @param timeline metadata of the same video, in any timescale
   * @return this object
   */
  public GreenFile useMetadata(Timeline timeline) {
    givenMetadata = () -> timeline;
    givenFile = null;
    return this;
  }

  /**
   * Reads the metadata: that given to {@code useMetadata}, or else the file's own or its side
   * file's. That of an HLS master playlist is the track that it names, unless the options pick a
   * rendition.
   *
   * @return the metadata on the video's clock
   * @throws FileException if there is none, it is damaged, or the given one does not fit the video
   */
  public Timeline metadata() throws FileException {
    return givenMetadata == null
        ? source.metadata()
        : source.align(FileException.on(source.name, givenMetadata));
  }

  /**
   * Starts to decode the video.
   *
   * @return a reader at the first frame, which the caller closes
   * @throws FileException if the file is not a single video, or cannot be decoded
   */
  public VideoReader openReader() throws FileException {
    return source.video().openReader();
  }

  /**
   * Decodes the video and generates its metadata, with the options' settings.
   *
   * @return the metadata, with the worst frame of each level and counts of damaged frames
   * @throws FileException if the file is not a single video, or cannot be decoded
   */
  public Analysis analyze() throws FileException {
    return source.video().analyze(options.settings());
  }

  /**
   * Analyses the video, and writes the metadata into a file of its own.
   *
   * @param output a name that ends in {@code .json}, or in {@code .mp4} for an MP4 with only the
   *     track
   * @return the metadata, with each level's quality and modelled saving
   * @throws FileException if the file is not a single video that can be decoded, or the output is
   *     refused or cannot be written
   * @throws IllegalArgumentException if the name ends otherwise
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
   * @param output the copy, which has the input's format whatever its name
   * @return the metadata, with each level's quality and modelled saving
   * @throws FileException if the file is not an MP4 or TS that can be decoded, the given metadata
   *     does not fit it, or the output is refused or cannot be written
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
   * Does what {@link #mux(Path)} does, into a channel.
   *
   * @param out takes the copy, and is left open
   * @return the metadata, with each level's quality and modelled saving
   * @throws FileException if the file is not an MP4 or TS that can be decoded, the given metadata
   *     does not fit it, or writing fails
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
   * Writes the {@link #metadata} into a file of its own.
   *
   * @param output a name that ends in {@code .json}, or in {@code .mp4} for an MP4 with only the
   *     track
   * @throws FileException if there is no readable metadata, or the output is refused or cannot be
   *     written
   * @throws IllegalArgumentException if the name ends otherwise
   */
  public void extract(Path output) throws FileException {
    FileKind kind = FileKind.forMetadata(output);
    targetOfReading(output).writeMetadata(metadata(), kind);
  }

  /**
   * Writes a copy of an MP4 or TS without metadata: for every video, unless the options pick one.
   *
   * @param output the copy
   * @throws FileException if the file is not an MP4 or TS, or the output is refused or cannot be
   *     written
   */
  public void strip(Path output) throws FileException {
    OutputFile target = target(output);
    MediaFile container = source.video().container();
    source.input.download();
    target.write(container::strip);
    if (!hasMetadata()) {
      source.note("it has no Green Metadata, so the output is a plain copy");
    }
  }

  /**
   * Decodes the video, and checks the metadata against its own PSNR targets and the six rules of
   * {@link org.greenmetadata.generate.Violation.Rule}. In a presentation it checks every clear SDR
   * video, unless the options pick one. Clear TS in HLS is checked against both its sections and
   * the master's track.
   *
   * @return the frames checked, and the first violation of each rule at each level
   * @throws FileException if there is no readable metadata, or the video cannot be decoded
   */
  public Verification verify() throws FileException {
    return verified(UnaryOperator.identity());
  }

  /**
   * Does what {@link #verify()} does with other PSNR targets, for metadata that names none.
   *
   * @param targets the PSNR in dB that every frame must reach at each level from 1 on
   * @return the frames checked, and the first violation of each rule at each level
   * @throws IllegalArgumentException unless the targets fall, and there is one for each level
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
   * Plays the video through the power optimizer on a modelled display. A single video without
   * metadata is analysed first.
   *
   * @param viewing the display, the policy and the battery
   * @return the modelled saving, the worst PSNR and the largest step of the backlight
   * @throws FileException if the metadata is damaged or a presentation has none, the video cannot
   *     be decoded, or an OLED is simulated without pictures
   */
  public Simulation simulate(Viewing viewing) throws FileException {
    return PlaybackJobs.simulate(
        source, metadataToPlay(viewing.decodes), viewing, (seconds, adjustment) -> {});
  }

  /**
   * Does what {@link #simulate(Viewing)} does, and writes a trace.
   *
   * @param viewing the display, the policy and the battery
   * @param trace a CSV file that takes each frame's time in seconds, backlight, gain and offset
   * @return the modelled saving, the worst PSNR and the largest step of the backlight
   * @throws FileException if {@link #simulate(Viewing)} would fail, or the trace is refused or
   *     cannot be written
   */
  public Simulation simulate(Viewing viewing, Path trace) throws FileException {
    OutputFile target = targetOfReading(trace);
    return PlaybackJobs.trace(source, metadataToPlay(viewing.decodes), viewing, target);
  }

  /**
   * Plays a DASH presentation on a battery, with three strategies for choosing each segment's
   * representation and dimming. It reads only the metadata tracks.
   *
   * @param device the power of the display, the decoder and the radio
   * @param bitsPerSecond the network's rate, which no chosen representation may exceed
   * @param joules the energy left; if empty, halfway between what the cheapest and the best choices
   *     need
   * @return the modelled energy and the quality of each strategy
   * @throws FileException if the file is not a manifest with readable metadata, or no choice fits
   *     the bandwidth and the energy
   * @throws IllegalArgumentException if the energy is not finite
   */
  public BudgetSimulation simulateDash(
      DevicePower device, long bitsPerSecond, OptionalDouble joules) throws FileException {
    if (!(source instanceof DashSource manifest)) {
      throw new FileException(
          source.name, FileException.Problem.BAD_DATA, "is not a DASH manifest");
    }
    return DashJobs.simulate(manifest, device, bitsPerSecond, joules);
  }

  /**
   * Writes one HTML page with plots and with the frames that lose most, which loads nothing else. A
   * single video without metadata is analysed first.
   *
   * @param viewing the display, the policy and the battery
   * @param page the file to write
   * @throws FileException if the metadata is damaged or a presentation has none, the video cannot
   *     be decoded, or the page is refused or cannot be written
   */
  public void report(Viewing viewing, Path page) throws FileException {
    OutputFile target = targetOfReading(page);
    source.expectDecoding();
    PlaybackJobs.report(source, metadataToPlay(true), viewing, target);
  }

  /**
   * Runs this library's and the other papers' dimming methods on the video, through one LCD model.
   *
   * @param display the LCD
   * @param page an HTML file to draw the result in, or null for none
   * @return each method's modelled saving and quality
   * @throws FileException if the file is not a single SDR video that can be decoded, or the page is
   *     refused or cannot be written
   */
  public MethodScores compare(DisplayProfile display, @Nullable Path page) throws FileException {
    return PlaybackJobs.compare(source.video(), display, page == null ? null : target(page));
  }

  /**
   * Writes the backlight schedule of least energy that keeps every frame at or above its floor, the
   * lowest backlight at which the frame still has the wanted quality.
   *
   * @param measure gives each frame's floor, by its first threshold
   * @param display turns a floor's clip level into a backlight
   * @param scheduler makes the scheduler from the frames' times in microseconds
   * @param output the backlight file to write
   * @return the schedule and the number of frames
   * @throws FileException if the file is not a single video that can be decoded, or the output is
   *     refused or cannot be written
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

  /**
   * Closes the file, and deletes what was downloaded for it.
   *
   * @throws FileException if the system fails to close a file
   */
  @Override
  public void close() throws FileException {
    try {
      source.close();
    } finally {
      source.input.close();
    }
  }

  private Verification verified(UnaryOperator<Timeline> withTargets) throws FileException {
    source.expectDecoding();
    return source.verify(givenMetadata == null ? null : metadata(), withTargets);
  }

  private OutputFile target(Path output) throws FileException {
    return OutputFile.check(output, options, source.name, () -> source.filesWith(givenFile));
  }

  /** Checks the output of a job that reads the metadata, for which a side file is an input too. */
  private OutputFile targetOfReading(Path output) throws FileException {
    return OutputFile.check(
        output,
        options,
        source.name,
        () ->
            Stream.concat(source.filesWith(givenFile).stream(), source.sideFileOnDisk().stream())
                .toList());
  }

  private MediaFile writableContainer() throws FileException {
    MediaFile container = source.video().container();
    try {
      container.checkWritable();
    } catch (IOException e) {
      throw FileException.of(source.name, e);
    }
    source.input.download();
    return container;
  }

  private Summary metadataToMux() throws FileException {
    if (givenMetadata == null) {
      return Summary.of(analyze());
    }
    Timeline timeline = metadata();
    source.video().sendContainerNotices();
    return Summary.of(timeline);
  }

  private Timeline metadataToPlay(boolean withPictures) throws FileException {
    return givenMetadata != null ? metadata() : source.metadataToPlay(withPictures);
  }
}

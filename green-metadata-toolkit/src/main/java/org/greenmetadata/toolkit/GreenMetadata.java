package org.greenmetadata.toolkit;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.greenmetadata.Timeline;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.internal.OutputTransaction;
import org.greenmetadata.isobmff.dash.DashWriter;
import org.greenmetadata.isobmff.dash.Decoder;
import org.greenmetadata.isobmff.internal.boxes.JoinedChannel;
import org.greenmetadata.json.SettingsJson;
import org.greenmetadata.schedule.Scheduler;
import org.greenmetadata.streaming.DevicePower;
import org.greenmetadata.toolkit.result.BudgetSimulation;
import org.greenmetadata.toolkit.result.Presentation;
import org.greenmetadata.toolkit.result.Scheduled;
import org.greenmetadata.toolkit.result.StreamSummary;
import org.greenmetadata.ts.TsOptions;

/**
 * The entry point: the options that all jobs share, and the way to open a file. Immutable; each
 * {@code with} method returns a copy.
 *
 * <pre>{@code
 * try (GreenFile video = GreenMetadata.DEFAULT.open(Path.of("in.mp4"))) {
 *   video.mux(Path.of("out.mp4"));
 * }
 * }</pre>
 *
 * <p>Every output appears whole or not at all. It is refused if it is an input or a file that an
 * input names, and if it exists and {@link #withOverwrite} does not allow that. A {@link
 * FileException} names the file at fault.
 */
public final class GreenMetadata {
  /**
   * The default settings, the file's main video, all processors, no overwriting and no callbacks.
   */
  public static final GreenMetadata DEFAULT = new GreenMetadata(new JobOptions.Builder().build());

  /** A file that is not on this machine's disk. */
  @FunctionalInterface
  public interface Bytes {
    /** Reads some bytes from a position inside the file, and returns how many. */
    int read(long position, ByteBuffer target) throws IOException;
  }

  private final JobOptions options;

  private GreenMetadata(JobOptions options) {
    this.options = options;
  }

  /**
   * Deletes the hidden files of outputs under way. A program's shutdown hook should call it,
   * because Ctrl-C runs no {@code finally} block.
   */
  public static void deleteUnfinishedOutputs() {
    OutputTransaction.abortAll();
  }

  /**
   * Sets the levels and display limits to generate. {@code verify} and {@code compare} take the
   * highlights to keep from them.
   */
  public GreenMetadata withSettings(GeneratorSettings settings) {
    return changed(copy -> copy.settings = settings);
  }

  /**
   * Picks the video by its MP4 track ID; in WebM, a presentation and others, by its position from
   * 1.
   */
  public GreenMetadata withTrack(int id) {
    return changed(copy -> copy.track = OptionalInt.of(id));
  }

  /**
   * Picks the program of a transport stream.
   *
   * @throws IllegalArgumentException if no program can have this number
   */
  public GreenMetadata withProgram(int number) {
    TsOptions unused = TsOptions.DEFAULT.withProgram(number); // Refuses a wrong number now.
    return changed(copy -> copy.program = OptionalInt.of(number));
  }

  /**
   * Sets the metadata's PID in a transport stream; by default it is a free one.
   *
   * @throws IllegalArgumentException if the PID is reserved or out of range
   */
  public GreenMetadata withPid(int pid) {
    TsOptions unused = TsOptions.DEFAULT.withPid(pid); // Refuses a wrong PID now.
    return changed(copy -> copy.pid = OptionalInt.of(pid));
  }

  /**
   * Sets the number of threads that decode and count, 1 to 256.
   *
   * @throws IllegalArgumentException if the number is out of range
   */
  public GreenMetadata withThreads(int threads) {
    return changed(
        copy -> {
          copy.decoding = copy.decoding.withThreads(threads);
          copy.hasThreads = true;
        });
  }

  /** Says whether an output may replace an existing file. */
  public GreenMetadata withOverwrite(boolean overwrites) {
    return changed(copy -> copy.overwrites = overwrites);
  }

  /** Names further inputs, such as a profile, which no output may replace. */
  public GreenMetadata withProtectedFiles(List<Path> files) {
    return changed(copy -> copy.protectedFiles = List.copyOf(files));
  }

  /** Reports the share done, 0 to 1, of each pass over a video, on the calling thread. */
  public GreenMetadata withProgress(DoubleConsumer progress) {
    return changed(copy -> copy.progress = progress);
  }

  /** Reports notes and warnings, on the calling thread. */
  public GreenMetadata withNotices(Consumer<Notice> notices) {
    return changed(copy -> copy.notices = notices);
  }

  /**
   * For DASH: says which folder holds the files below each address, such as a {@code BaseURL} on a
   * CDN.
   */
  public GreenMetadata withFolders(Map<URI, Path> byAddress) {
    return changed(copy -> copy.folders = Map.copyOf(byAddress));
  }

  /**
   * For DASH and HLS: measures the clear video that a presentation was coded from, in place of its
   * encrypted videos.
   */
  public GreenMetadata withPresentationSource(Path video) {
    return changed(
        copy -> {
          copy.clearSource = video;
          copy.presentationMetadata = null;
        });
  }

  /**
   * For DASH and HLS: takes a file's metadata for all videos of a presentation, and decodes
   * nothing.
   */
  public GreenMetadata withPresentationMetadata(Path file) {
    return changed(
        copy -> {
          copy.presentationMetadata = file;
          copy.clearSource = null;
        });
  }

  /** Returns whether an output may replace an existing file. */
  public boolean overwrites() {
    return options.overwrites();
  }

  /**
   * Returns a text that differs whenever an option does that changes what is written for a video
   * file: the {@linkplain GeneratorSettings#identity settings}, the track, the program or the PID.
   * It is the same in every later release.
   */
  public String identity() {
    return options.settings().identity()
        + " "
        + options.track().orElse(-1)
        + "/"
        + options.program().orElse(-1)
        + "/"
        + options.pid().orElse(-1);
  }

  /**
   * Opens a video of any format, metadata alone, an HLS playlist or a DASH manifest. It is
   * recognised by its content.
   *
   * @throws FileException if the file is missing or empty, its container is damaged, or it lacks
   *     the chosen track
   */
  public GreenFile open(Path file) throws FileException {
    return new GreenFile(Source.open(Input.of(file), options));
  }

  /**
   * Opens a file of this many bytes that lies elsewhere. The name is used in messages.
   *
   * @throws FileException if the bytes cannot be read, or their container is damaged
   */
  public GreenFile open(String name, long size, Bytes bytes) throws FileException {
    return new GreenFile(
        Source.open(
            new Input(name, null, () -> new JoinedChannel(List.of(bytes::read), new long[] {size})),
            options));
  }

  /**
   * Analyses a transport stream as it passes, in constant memory, and writes it with metadata. The
   * settings' look-ahead bounds the delay. It closes the output once the stream has ended. The name
   * is used in messages.
   *
   * @throws FileException if it is no plain transport stream with video, or reading or writing
   *     fails
   */
  public StreamSummary muxStream(String name, InputStream in, OutputStream out)
      throws FileException {
    return StreamJobs.mux(name, in, out, options);
  }

  /**
   * Analyses a transport stream as it passes, into a file that appears when the stream has ended.
   *
   * @throws FileException if it is no plain transport stream with video, or the output is refused
   *     or cannot be written
   */
  public StreamSummary muxStream(String name, InputStream in, Path output) throws FileException {
    List<StreamSummary> result = new ArrayList<>();
    OutputFile target = OutputFile.check(output, options, name, List::of);
    target.warnOfMisleadingName(FileKind.TS);
    target.write(out -> result.add(muxStream(name, in, target.blamed(out))));
    return result.get(0);
  }

  /**
   * Reads the metadata of a transport stream, or metadata as JSON, to the stream's end.
   *
   * @throws FileException if the stream has no readable metadata
   */
  public Timeline readStream(String name, InputStream in) throws FileException {
    return StreamJobs.read(name, in, options);
  }

  /**
   * Writes metadata alone, as {@link FileKind#forMetadata} says.
   *
   * @throws FileException if the output is refused or cannot be written
   * @throws IllegalArgumentException unless the name ends in {@code .json} or {@code .mp4}
   */
  public void writeMetadata(Timeline timeline, Path output) throws FileException {
    OutputFile.check(output, options, output, List::of)
        .writeMetadata(timeline, FileKind.forMetadata(output));
  }

  /**
   * Writes a DASH manifest with power metadata, and the metadata's segments beside it.
   *
   * @throws FileException if the manifest is dynamic or damaged, a segment is missing, damaged or
   *     encrypted without a source, or the output is refused or cannot be written
   */
  public Presentation addToDash(Path manifest, Path output) throws FileException {
    return PresentationJobs.addToDash(manifest, output, options);
  }

  /**
   * Writes a copy of an HLS presentation with metadata into a folder, under the same names.
   *
   * @throws FileException if a playlist is damaged, a segment is missing, damaged or encrypted
   *     without a source, or an output is refused or cannot be written
   */
  public Presentation addToHls(Path playlist, Path folder) throws FileException {
    return PresentationJobs.addToHls(playlist, folder, options);
  }

  /** Returns FFmpeg as the decoder for a {@link DashWriter} of your own. */
  public Decoder dashDecoder() {
    return new LadderDecoder(options);
  }

  /**
   * Plays a DASH presentation on a battery, with three strategies.
   *
   * @param joules the energy left; without it, halfway between the cheapest and the best choices
   * @throws FileException if the manifest has no readable metadata, or no choice fits the bandwidth
   *     and the energy
   */
  public BudgetSimulation simulateDash(
      Path manifest, DevicePower device, long bitsPerSecond, OptionalDouble joules)
      throws FileException {
    return DashJobs.simulate(manifest, device, bitsPerSecond, joules, options.folders());
  }

  /**
   * Does what {@link GreenFile#schedule} does, from a text file with one floor on each line.
   *
   * @throws FileException if a line is no floor from 0 to 1, or the output is refused or cannot be
   *     written
   */
  public Scheduled scheduleFloors(
      Path floors, double framesPerSecond, Function<long[], Scheduler> scheduler, Path output)
      throws FileException {
    OutputFile target = OutputFile.check(output, options, floors, () -> List.of(floors));
    return FileException.on(floors, () -> FrameFloors.read(floors, framesPerSecond))
        .schedule(scheduler, false, target);
  }

  /**
   * Checks the name of an output, before long work is done for it.
   *
   * @throws FileException if the output would be refused, or its folder cannot be written
   */
  public void checkOutput(Path output) throws FileException {
    OutputFile.check(output, options, output, List::of);
  }

  /**
   * Writes a display profile as JSON.
   *
   * @throws FileException if the output is refused or cannot be written
   */
  public void writeProfile(DisplayProfile profile, Path output) throws FileException {
    OutputFile.check(output, options, output, List::of)
        .writeText(out -> out.write(SettingsJson.toText(profile)));
  }

  private GreenMetadata changed(Consumer<JobOptions.Builder> change) {
    return new GreenMetadata(options.changed(change));
  }
}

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
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.client.internal.Addresses;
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
 * The entry point: the options that all jobs share, and the way to open a file or an address.
 * Immutable; each {@code with} method returns a copy.
 *
 * <pre>{@code
 * try (GreenFile video = GreenMetadata.DEFAULT.open(Path.of("in.mp4"))) {
 *   video.mux(Path.of("out.mp4"));
 * }
 * }</pre>
 *
 * <p>Every output appears whole or not at all. It is refused if it is an input or a file that an
 * input names, and if it exists and {@link #withOverwrite} does not allow that. A {@link
 * FileException} names the file at fault. It leaves out an address's user and query, which may hold
 * a token.
 */
public final class GreenMetadata {
  /**
   * The default settings, the file's main video, all processors, no overwriting and no callbacks.
   */
  public static final GreenMetadata DEFAULT = new GreenMetadata(new JobOptions.Builder().build());

  /** Random access to a file that the caller fetches by its own means, such as from a cluster. */
  @FunctionalInterface
  public interface Bytes {
    /**
     * Reads some bytes of the file.
     *
     * @param position the offset of the first byte, which lies inside the file
     * @param target takes at most its remaining bytes
     * @return how many bytes were read
     * @throws IOException if the file cannot be read
     */
    int read(long position, ByteBuffer target) throws IOException;
  }

  private final JobOptions options;

  private GreenMetadata(JobOptions options) {
    this.options = options;
  }

  /**
   * Deletes the hidden files of all outputs that are still being written. A program's shutdown hook
   * should call it, because Ctrl-C runs no {@code finally} block.
   */
  public static void deleteUnfinishedOutputs() {
    OutputTransaction.abortAll();
  }

  /**
   * Sets what an analysis generates. {@code verify} and {@code compare} take from the settings how
   * much of their light highlights must keep.
   *
   * @param settings the quality levels, the display limits and the method of measuring
   * @return a copy with this option
   */
  public GreenMetadata withSettings(GeneratorSettings settings) {
    return changed(copy -> copy.settings = settings);
  }

  /**
   * Picks the video of a file that has several. A file that lacks this video is refused when it is
   * opened or read.
   *
   * @param id the MP4 track ID; in WebM, a presentation and others, the video's position from 1
   * @return a copy with this option
   */
  public GreenMetadata withTrack(int id) {
    return changed(copy -> copy.track = OptionalInt.of(id));
  }

  /**
   * Picks the program of a transport stream. Any other file is then refused.
   *
   * @param number the program's number in the PAT, 1 to 65535
   * @return a copy with this option
   * @throws IllegalArgumentException if the number is out of range
   */
  public GreenMetadata withProgram(int number) {
    TsOptions unused = TsOptions.DEFAULT.withProgram(number); // Refuses a wrong number now.
    return changed(copy -> copy.program = OptionalInt.of(number));
  }

  /**
   * Sets the PID that carries the metadata in a transport stream; by default a free one is taken.
   * Any other file is then refused.
   *
   * @param pid a PID that the stream does not use
   * @return a copy with this option
   * @throws IllegalArgumentException if the PID is reserved or out of range
   */
  public GreenMetadata withPid(int pid) {
    TsOptions unused = TsOptions.DEFAULT.withPid(pid); // Refuses a wrong PID now.
    return changed(copy -> copy.pid = OptionalInt.of(pid));
  }

  /**
   * Sets how many threads decode and measure pictures. No result depends on it.
   *
   * @param threads 1 to 256
   * @return a copy with this option
   * @throws IllegalArgumentException if the number is out of range
   */
  public GreenMetadata withThreads(int threads) {
    return changed(
        copy -> {
          copy.decoding = copy.decoding.withThreads(threads);
          copy.hasThreads = true;
        });
  }

  /**
   * Sets whether an output may replace an existing file. It never replaces an input.
   *
   * @param overwrites false, the default, to refuse an output that exists
   * @return a copy with this option
   */
  public GreenMetadata withOverwrite(boolean overwrites) {
    return changed(copy -> copy.overwrites = overwrites);
  }

  /**
   * Names further inputs, which no output may replace.
   *
   * @param files files that the caller has read itself, such as a display profile
   * @return a copy with this option
   */
  public GreenMetadata withProtectedFiles(List<Path> files) {
    return changed(copy -> copy.protectedFiles = List.copyOf(files));
  }

  /**
   * Sets the listener for progress, which is called on the thread that runs the job.
   *
   * @param progress is told the share done, 0 to 1, of each download and each pass over a video
   * @return a copy with this option
   */
  public GreenMetadata withProgress(DoubleConsumer progress) {
    return changed(copy -> copy.progress = progress);
  }

  /**
   * Sets the listener for notes and warnings, which is called on the thread that runs the job.
   *
   * @param notices is told what the user should know although the job goes on
   * @return a copy with this option
   */
  public GreenMetadata withNotices(Consumer<Notice> notices) {
    return changed(copy -> copy.notices = notices);
  }

  /**
   * Says where the files are on disk that a DASH manifest on disk names by a server's address, such
   * as a {@code BaseURL} on a CDN. A manifest at an address never uses these folders.
   *
   * @param byAddress the folder that holds the files below each address
   * @return a copy with this option
   */
  public GreenMetadata withFolders(Map<URI, Path> byAddress) {
    return changed(copy -> copy.folders = Map.copyOf(byAddress));
  }

  /**
   * Lets {@link #addToDash} and {@link #addToHls} measure a clear video in place of the encrypted
   * ones. It replaces any {@link #withPresentationMetadata}.
   *
   * @param video the video that the presentation was coded from
   * @return a copy with this option
   */
  public GreenMetadata withPresentationSource(Path video) {
    return changed(
        copy -> {
          copy.clearSource = video;
          copy.presentationMetadata = null;
        });
  }

  /**
   * Lets {@link #addToDash} and {@link #addToHls} take existing metadata for all videos, and decode
   * nothing. It replaces any {@link #withPresentationSource}.
   *
   * @param file a JSON, MP4 or TS file with the metadata of the same film
   * @return a copy with this option
   */
  public GreenMetadata withPresentationMetadata(Path file) {
    return changed(
        copy -> {
          copy.presentationMetadata = file;
          copy.clearSource = null;
        });
  }

  /**
   * Adds an HTTP header, such as a token, in place of any of the same name. It is sent only to the
   * scheme, host and port of the address that is {@linkplain #open(URI) opened}, and no message
   * quotes it.
   *
   * @param name the header's name, such as {@code Authorization}
   * @param value its value, in printable ASCII
   * @return a copy with this option
   * @throws IllegalArgumentException if the header is malformed, or is one that the library sets
   *     itself, such as {@code Range}
   */
  public GreenMetadata withHeader(String name, String value) {
    return changed(copy -> copy.headers = copy.headers.with(name, value));
  }

  /** {@return whether an output may replace an existing file} */
  public boolean overwrites() {
    return options.overwrites();
  }

  /**
   * Identifies the options that change what is written for a video file: the {@linkplain
   * GeneratorSettings#identity settings}, the track, the program and the PID.
   *
   * @return a text that differs whenever one of them does, and is the same in every later release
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
   * Opens a file on disk, which is recognised by its content.
   *
   * @param file a video of any format, metadata alone, an HLS playlist or a DASH manifest
   * @return the open file, which the caller closes
   * @throws FileException if the file is missing or empty, its container is damaged, or it lacks
   *     the chosen track
   */
  public GreenFile open(Path file) throws FileException {
    return new GreenFile(Source.open(Input.of(file), options));
  }

  /**
   * Opens a file on a server, which is recognised by its content. Every job gives the result that
   * it gives for the same file on disk, and downloads only what it reads: the metadata of MP4, HLS
   * with a track and DASH comes without the media, while a transport stream is downloaded now.
   *
   * <p>Downloads are kept until the file is closed, so no byte of media is fetched twice. Beyond 16
   * MiB they go to a temporary file, which may take half of the free space in {@code
   * java.io.tmpdir}.
   *
   * @param address the http or https address of anything that {@link #open(Path)} takes
   * @return the open file, which the caller closes
   * @throws FileException if the address has another scheme, the download fails, or {@link
   *     #open(Path)} would refuse the file
   */
  public GreenFile open(URI address) throws FileException {
    Input input = Input.of(address, options);
    try {
      return new GreenFile(Source.open(input, options));
    } catch (FileException | RuntimeException e) {
      input.close();
      throw e;
    }
  }

  /**
   * Parses an address as a user types it. Unlike {@link URI#create}, it accepts spaces and other
   * unescaped characters, and its error quotes no token.
   *
   * @param text an address such as {@code https://example.org/my film.mp4}
   * @return the address, escaped where necessary
   * @throws IllegalArgumentException if the text is not an address
   */
  public static URI parseAddress(String text) {
    try {
      return Addresses.parse(text);
    } catch (GreenMetadataException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  /**
   * Opens a single file whose bytes the caller supplies. It has no side file, and cannot be a
   * playlist or a manifest.
   *
   * @param name what messages call the file
   * @param size the file's size in bytes
   * @param bytes reads the file
   * @return the open file, which the caller closes
   * @throws FileException if the bytes cannot be read, their container is damaged, or it lacks the
   *     chosen track
   */
  public GreenFile open(String name, long size, Bytes bytes) throws FileException {
    return new GreenFile(
        Source.open(
            Input.of(name, () -> new JoinedChannel(List.of(bytes::read), new long[] {size})),
            options));
  }

  /**
   * Analyses a transport stream as it passes, in constant memory, and writes it with metadata. The
   * settings' look-ahead bounds the delay.
   *
   * @param name what messages call the input
   * @param in the stream, which is read to its end
   * @param out takes the stream with metadata, and is closed once the input has ended
   * @return the counts of frames and samples, and each level's quality and modelled saving
   * @throws FileException if the input is not a plain transport stream with video, or reading or
   *     writing fails
   */
  public StreamSummary muxStream(String name, InputStream in, OutputStream out)
      throws FileException {
    return StreamJobs.mux(name, in, out, options);
  }

  /**
   * Analyses a transport stream as it passes, and writes it with metadata into a file.
   *
   * @param name what messages call the input
   * @param in the stream, which is read to its end
   * @param output the file, which appears when the stream has ended
   * @return the counts of frames and samples, and each level's quality and modelled saving
   * @throws FileException if the input is not a plain transport stream with video, or the output is
   *     refused or cannot be written
   */
  public StreamSummary muxStream(String name, InputStream in, Path output) throws FileException {
    List<StreamSummary> result = new ArrayList<>();
    OutputFile target = OutputFile.check(output, options, name, List::of);
    target.warnOfMisleadingName(FileKind.TS);
    target.write(out -> result.add(muxStream(name, in, target.streamOver(out))));
    return result.get(0);
  }

  /**
   * Reads metadata from a stream that cannot seek, such as a pipe.
   *
   * @param name what messages call the input
   * @param in a transport stream or metadata as JSON, which is read to its end
   * @return the metadata
   * @throws FileException if the stream is of another format, cannot be read or has no readable
   *     metadata
   */
  public Timeline readStream(String name, InputStream in) throws FileException {
    return StreamJobs.read(name, in, options);
  }

  /**
   * Writes metadata into a file of its own.
   *
   * @param timeline the metadata
   * @param output a name that ends in {@code .json}, or in {@code .mp4} for an MP4 with only the
   *     track
   * @throws FileException if the output is refused or cannot be written
   * @throws IllegalArgumentException if the name ends otherwise
   */
  public void writeMetadata(Timeline timeline, Path output) throws FileException {
    OutputFile.check(output, options, output, List::of)
        .writeMetadata(timeline, FileKind.forMetadata(output));
  }

  /**
   * Analyses the videos of a DASH presentation on disk, and writes a manifest with power metadata
   * and the metadata's files beside it.
   *
   * @param manifest a static manifest
   * @param output the new manifest
   * @return a summary of the metadata, and the number of videos that have it
   * @throws FileException if the manifest is dynamic or damaged, a segment is missing, damaged or
   *     encrypted without a source, or the output is refused or cannot be written
   */
  public Presentation addToDash(Path manifest, Path output) throws FileException {
    return PresentationJobs.addToDash(manifest, output, options);
  }

  /**
   * Analyses the videos of an HLS presentation on disk, and writes a copy with metadata.
   *
   * @param playlist a master or media playlist
   * @param folder takes the copy, in which every file keeps its name
   * @return a summary of the metadata, and the number of videos that have it
   * @throws FileException if a playlist is damaged, a segment is missing, damaged or encrypted
   *     without a source, or an output is refused or cannot be written
   */
  public Presentation addToHls(Path playlist, Path folder) throws FileException {
    return PresentationJobs.addToHls(playlist, folder, options);
  }

  /**
   * {@return FFmpeg with these options' threads and progress, as the decoder for a {@link
   * DashWriter} of your own}
   */
  public Decoder dashDecoder() {
    return new PresentationDecoder(options);
  }

  /**
   * Does what {@link GreenFile#simulateDash} does, for a manifest on disk.
   *
   * @param manifest a static manifest with power metadata
   * @param device the power of the display, the decoder and the radio
   * @param bitsPerSecond the network's rate, which no chosen representation may exceed
   * @param joules the energy left; if empty, halfway between what the cheapest and the best choices
   *     need
   * @return the modelled energy and the quality of each strategy
   * @throws FileException if the manifest has no readable metadata, or no choice fits the bandwidth
   *     and the energy
   * @throws IllegalArgumentException if the energy is not finite
   */
  public BudgetSimulation simulateDash(
      Path manifest, DevicePower device, long bitsPerSecond, OptionalDouble joules)
      throws FileException {
    return DashJobs.simulate(
        new DashSource(Input.of(manifest), options), device, bitsPerSecond, joules);
  }

  /**
   * Does what {@link GreenFile#schedule} does, from each frame's lowest allowed backlight (its
   * floor) in place of a video.
   *
   * @param floors a text file with one floor from 0 to 1 on each line
   * @param framesPerSecond the frame rate, 0.001 to 1,000,000
   * @param scheduler makes the scheduler from the frames' times in microseconds
   * @param output the backlight file to write
   * @return the schedule and the number of frames
   * @throws FileException if the file cannot be read, a line is not a floor, or the output is
   *     refused or cannot be written
   * @throws IllegalArgumentException if the frame rate is out of range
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
   * @param output the file that will be written
   * @throws FileException if the output would be refused, or its folder cannot be written
   */
  public void checkOutput(Path output) throws FileException {
    OutputFile.check(output, options, output, List::of);
  }

  /**
   * Writes a display profile as JSON.
   *
   * @param profile a display's response, limits and power
   * @param output the file to write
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

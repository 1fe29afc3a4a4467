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
import org.greenmetadata.ffmpeg.DecodeOptions;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.MetadataVerifier;
import org.greenmetadata.internal.AtomicFile;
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
import org.jspecify.annotations.Nullable;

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
 * <p>Every output appears whole or not at all, and never in place of an input.
 */
public final class GreenMetadata {
  /**
   * The default settings, the file's main video, all processors, no overwriting and no callbacks.
   */
  public static final GreenMetadata DEFAULT = new GreenMetadata();

  /** A file that is not on this machine's disk. */
  @FunctionalInterface
  public interface Bytes {
    /** Reads some bytes from a position inside the file, and returns how many. */
    int read(long position, ByteBuffer target) throws IOException;
  }

  // Set only on a fresh copy, before it is handed out.
  GeneratorSettings settings = GeneratorSettings.DEFAULT;
  DecodeOptions decoding = DecodeOptions.DEFAULT;
  OptionalInt track = OptionalInt.empty();
  OptionalInt program = OptionalInt.empty();
  OptionalInt pid = OptionalInt.empty();
  boolean hasThreads;
  TsOptions transport = TsOptions.DEFAULT;
  List<Path> neverReplaced = List.of();
  Map<URI, Path> folders = Map.of();
  @Nullable Path clearSource;
  @Nullable Path presentationMetadata;
  DoubleConsumer progress = share -> {};
  private Consumer<Notice> notices = notice -> {};
  private boolean overwrites;

  private GreenMetadata() {}

  /**
   * Deletes the hidden files of outputs under way. A program's shutdown hook should call it,
   * because Ctrl-C runs no {@code finally} block.
   */
  public static void deleteUnfinishedOutputs() {
    AtomicFile.deleteUnfinished();
  }

  /**
   * Sets the levels and display limits to generate. {@code verify} and {@code compare} take the
   * highlights to keep from them.
   */
  public GreenMetadata withSettings(GeneratorSettings settings) {
    return changed(copy -> copy.settings = settings);
  }

  /** Picks the video by its MP4 track ID; in WebM and others, by its position from 1. */
  public GreenMetadata withTrack(int id) {
    return changed(copy -> copy.track = OptionalInt.of(id));
  }

  /** Picks the program of a transport stream. */
  public GreenMetadata withProgram(int number) {
    GreenMetadata result = changed(copy -> copy.transport = transport.withProgram(number));
    result.program = OptionalInt.of(number);
    return result;
  }

  /** Sets the metadata's PID in a transport stream; by default it is a free one. */
  public GreenMetadata withPid(int pid) {
    return changed(
        copy -> {
          copy.transport = transport.withPid(pid);
          copy.pid = OptionalInt.of(pid);
        });
  }

  /** Sets the number of threads that decode and count, 1 to 256. */
  public GreenMetadata withThreads(int threads) {
    return changed(
        copy -> {
          copy.decoding = decoding.withThreads(threads);
          copy.hasThreads = true;
        });
  }

  /** Says whether an output may replace an existing file. */
  public GreenMetadata withOverwrite(boolean overwrites) {
    return changed(copy -> copy.overwrites = overwrites);
  }

  /** Names further inputs, such as a profile, which no output may replace. */
  public GreenMetadata withProtectedFiles(List<Path> files) {
    return changed(copy -> copy.neverReplaced = List.copyOf(files));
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
    return overwrites;
  }

  /** Opens a video of any format, or metadata alone. It is recognised by its content. */
  public GreenFile open(Path file) throws FileException {
    return new GreenFile(Source.of(file, this));
  }

  /** Opens a file of this many bytes that lies elsewhere. The name is used in messages. */
  public GreenFile open(String name, long size, Bytes bytes) throws FileException {
    return new GreenFile(
        new Source(
            name, null, () -> new JoinedChannel(List.of(bytes::read), new long[] {size}), this));
  }

  /**
   * Analyses a transport stream as it passes, in constant memory, and writes it with metadata. The
   * settings' look-ahead bounds the delay. It closes the output once the stream has ended. The name
   * is used in messages.
   */
  public StreamSummary muxStream(String name, InputStream in, OutputStream out)
      throws FileException {
    return StreamJobs.mux(name, in, out, this);
  }

  /** Does the same into a file, which appears when the stream has ended. */
  public StreamSummary muxStream(String name, InputStream in, Path output) throws FileException {
    List<StreamSummary> result = new ArrayList<>();
    Target target = Target.of(output, this, name);
    target.warnOfMisleadingName(FileKind.TS, this);
    target.write(out -> result.add(muxStream(name, in, target.blamed(out))));
    return result.get(0);
  }

  /** Reads the metadata of a transport stream, or metadata as JSON, to the stream's end. */
  public Timeline readStream(String name, InputStream in) throws FileException {
    return StreamJobs.read(name, in, this);
  }

  /** Writes metadata alone, as {@link FileKind#forMetadata} says. */
  public void writeMetadata(Timeline timeline, Path output) throws FileException {
    Target.of(output, this, output).writeMetadata(timeline, FileKind.forMetadata(output));
  }

  /** Writes a DASH manifest with power metadata, and the metadata's segments beside it. */
  public Presentation addToDash(Path manifest, Path output) throws FileException {
    return DashJobs.add(manifest, output, this);
  }

  /** Writes a copy of an HLS presentation with metadata into a folder, under the same names. */
  public Presentation addToHls(Path playlist, Path folder) throws FileException {
    return HlsJobs.add(playlist, folder, this);
  }

  /** Returns FFmpeg as the decoder for a {@link DashWriter} of your own. */
  public Decoder dashDecoder() {
    return new LadderDecoder(this);
  }

  /**
   * Plays a DASH presentation on a battery, with three strategies.
   *
   * @param joules the energy left; without it, halfway between the cheapest and the best choices
   */
  public BudgetSimulation simulateDash(
      Path manifest, DevicePower device, long bitsPerSecond, OptionalDouble joules)
      throws FileException {
    return DashJobs.simulate(manifest, device, bitsPerSecond, joules, folders);
  }

  /** Does what {@link GreenFile#schedule} does, from a text file with one floor on each line. */
  public Scheduled scheduleFloors(
      Path floors, double framesPerSecond, Function<long[], Scheduler> scheduler, Path output)
      throws FileException {
    Target target = Target.of(output, this, floors, floors);
    return FileException.on(floors, () -> FrameFloors.read(floors, framesPerSecond))
        .schedule(scheduler, false, target);
  }

  /** Throws what writing an output would throw about its name, before long work is done for it. */
  public void checkOutput(Path output) throws FileException {
    Target.of(output, this, output);
  }

  /** Writes a display profile as JSON. */
  public void writeProfile(DisplayProfile profile, Path output) throws FileException {
    Target.of(output, this, output).writeText(out -> out.write(SettingsJson.toText(profile)));
  }

  void tell(Object file, Notice.Kind kind, String text) {
    notices.accept(new Notice(file.toString(), kind, text));
  }

  /** Only the first video of a program can have metadata, so there is no choice to offer. */
  void tellVideoOf(Object stream, List<Integer> pids) {
    if (pids.size() > 1) {
      tell(stream, Notice.Kind.NOTE, "using the video on PID " + pids.get(0) + " of " + pids);
    }
  }

  MetadataVerifier verifier(Timeline timeline) {
    return new MetadataVerifier(timeline, timeline.format().timescale())
        .requireKeptHighlights(settings.keptHighlights());
  }

  /**
   * Reads the metadata that is given for a presentation, if any, and checks a source that is given.
   */
  @Nullable Timeline givenForPresentation() throws FileException {
    Path named = clearSource == null ? presentationMetadata : clearSource;
    if (named == null) {
      return null;
    }
    try (GreenFile file = forMainVideo().open(named)) {
      return clearSource == null ? file.metadata() : null;
    }
  }

  /** Returns these options for another file, whose main video is to be taken. */
  GreenMetadata forMainVideo() {
    return changed(
        copy -> {
          copy.track = OptionalInt.empty();
          copy.program = OptionalInt.empty();
          copy.transport = TsOptions.DEFAULT;
        });
  }

  private GreenMetadata changed(Consumer<GreenMetadata> change) {
    GreenMetadata copy = new GreenMetadata();
    copy.settings = settings;
    copy.decoding = decoding;
    copy.track = track;
    copy.program = program;
    copy.transport = transport;
    copy.neverReplaced = neverReplaced;
    copy.pid = pid;
    copy.hasThreads = hasThreads;
    copy.folders = folders;
    copy.clearSource = clearSource;
    copy.presentationMetadata = presentationMetadata;
    copy.progress = progress;
    copy.notices = notices;
    copy.overwrites = overwrites;
    change.accept(copy);
    return copy;
  }
}

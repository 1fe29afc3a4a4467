package org.greenmetadata.toolkit.batch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.greenmetadata.internal.InputFiles;
import org.greenmetadata.internal.SideFile;
import org.greenmetadata.toolkit.FileException;
import org.greenmetadata.toolkit.FileException.Problem;
import org.greenmetadata.toolkit.FileKind;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.GreenMetadata;
import org.greenmetadata.toolkit.internal.hls.HlsPresentation;
import org.jspecify.annotations.Nullable;

/**
 * Muxes or analyses many files and folders, and repeats their layout in an output folder. A file
 * that fails does not stop the rest, and a second run skips the outputs that are up to date (see
 * {@link Resume}). Immutable.
 */
public final class Batch {
  /** What a run did with one input file. */
  public enum Status {
    /** The output was written. */
    DONE,
    /** The output was up to date. */
    SKIPPED,
    /** The job failed, and no output was written. */
    FAILED
  }

  /**
   * The result for one input file. Immutable.
   *
   * @param input the file
   * @param status what the run did with the file
   * @param output the file's output; null if the job failed
   * @param error why the job failed; null if it did not
   */
  public record Outcome(
      Path input, Status status, @Nullable Path output, @Nullable FileException error) {}

  private interface Job {
    void run(GreenFile input, Path output) throws FileException;
  }

  private final GreenMetadata options;
  private final String recipe;

  /** What an output's name adds to its input's; empty for a batch that muxes. */
  private final String suffix;

  private final Job job;

  private Batch(GreenMetadata options, String recipe, String suffix, Job job) {
    this.options = options;
    this.recipe = recipe;
    this.suffix = suffix;
    this.job = job;
  }

  /**
   * Returns a batch that writes a copy of each video with metadata, under the video's own name.
   *
   * @param options the options for every file
   * @param recipe any text that names what else the outputs depend on, such as a measure of your
   *     own; an output is stale if it was made with another recipe or another {@linkplain
   *     GreenMetadata#identity identity} of the options
   * @return the batch
   */
  public static Batch muxing(GreenMetadata options, String recipe) {
    return new Batch(options, recipe, "", GreenFile::mux);
  }

  /**
   * Returns a batch that writes each video's metadata into a file of its own.
   *
   * @param options the options for every file
   * @param recipe as for {@link #muxing}
   * @param format {@link FileKind#MP4} to write {@code NAME.green.mp4}; any other kind writes
   *     {@code NAME.json}, where NAME is the video's whole name
   * @return the batch
   */
  public static Batch analyzing(GreenMetadata options, String recipe, FileKind format) {
    return new Batch(
        options,
        recipe,
        format == FileKind.MP4 ? SideFile.MP4_SUFFIX : SideFile.JSON_SUFFIX,
        GreenFile::analyze);
  }

  /**
   * Runs the batch on the calling thread. A file's failure is reported in its outcome.
   *
   * @param inputs video files, and folders that are searched for videos at any depth
   * @param folder takes the outputs, and is created if it is missing
   * @param each is given each file's outcome as soon as it is known
   * @return all outcomes, in the same order
   * @throws FileException if the output folder cannot be used, an input folder cannot be listed, or
   *     the inputs hold no video at all
   */
  public List<Outcome> run(List<Path> inputs, Path folder, Consumer<Outcome> each)
      throws FileException {
    BatchLog log = openLog(folder);
    List<Outcome> outcomes = new ArrayList<>();
    Consumer<Outcome> report = each.andThen(outcomes::add);
    Map<Path, Path> outputs = new LinkedHashMap<>();
    for (Path input : inputs) {
      collect(input, folder, realPath(folder), true, outputs, report);
    }
    if (suffix.isEmpty()) {
      leaveOutSegments(inputs, outputs.keySet(), report);
    }
    InputFiles allInputs = new InputFiles(outputs::keySet);
    Map<Path, Path> inputsByOutput = new HashMap<>();
    outputs.forEach(
        (input, output) -> {
          Path earlierInput = inputsByOutput.putIfAbsent(output, input);
          if (earlierInput != null) {
            report.accept(
                failed(
                    input,
                    new FileException(
                        input, Problem.IO, "its output would replace that of " + earlierInput)));
          } else {
            report.accept(process(input, output, allInputs, log));
          }
        });
    if (outcomes.isEmpty() && !inputs.isEmpty()) {
      throw new FileException(inputs.get(0), Problem.BAD_DATA, "there is no video in this folder");
    }
    return List.copyOf(outcomes);
  }

  /**
   * Removes the segments of HLS playlists from the files that were found, and reports as failed
   * each playlist that no other lists. Segments that are muxed one by one would flicker at every
   * join.
   */
  private static void leaveOutSegments(List<Path> named, Set<Path> found, Consumer<Outcome> report)
      throws FileException {
    Set<Path> folders = new TreeSet<>();
    for (Path root : named.stream().filter(Files::isDirectory).toList()) {
      folders.add(root.toAbsolutePath().normalize());
      for (Path file : found) {
        for (Path up = file.toAbsolutePath().normalize().getParent();
            up != null && up.startsWith(root.toAbsolutePath().normalize());
            up = up.getParent()) {
          folders.add(up);
        }
      }
    }
    Map<Path, Set<Path>> playlists = new TreeMap<>();
    for (Path folder : folders) {
      try {
        children(folder).stream()
            .filter(file -> file.toString().endsWith(".m3u8"))
            .forEach(file -> playlists.put(file, HlsPresentation.listedBy(file)));
      } catch (IOException e) {
        throw FileException.of(folder, e);
      }
    }
    Set<Path> listed = playlists.values().stream().flatMap(Set::stream).collect(Collectors.toSet());
    found.removeIf(file -> listed.contains(file.toAbsolutePath().normalize()));
    playlists.forEach(
        (playlist, own) -> {
          if (!own.isEmpty() && !listed.contains(playlist)) {
            report.accept(
                failed(
                    playlist,
                    new FileException(
                        playlist, Problem.PLAYLIST, "its segments cannot be muxed one by one")));
          }
        });
  }

  private static BatchLog openLog(Path folder) throws FileException {
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new FileException(folder, Problem.IO, "is not a folder");
    }
    try {
      Files.createDirectories(folder);
      return new BatchLog(folder);
    } catch (IOException e) {
      throw FileException.of(folder, e);
    }
  }

  /**
   * Adds a file, or the videos in a folder, to the map from inputs to outputs. A file that the user
   * has named is always taken, while a file in a folder must look like a video.
   */
  private void collect(
      Path input,
      Path into,
      Path outputRoot,
      boolean named,
      Map<Path, Path> outputs,
      Consumer<Outcome> report) {
    try {
      if (!Files.isDirectory(input)) {
        if (named || isVideo(input)) {
          outputs.put(input.normalize(), into.resolve(input.getFileName() + suffix));
        }
      } else if (named || !(Files.isSymbolicLink(input) || realPath(input).equals(outputRoot))) {
        for (Path child : children(input)) {
          collect(
              child,
              named ? into : into.resolve(input.getFileName()),
              outputRoot,
              false,
              outputs,
              report);
        }
      }
    } catch (IOException e) {
      report.accept(failed(input, FileException.of(input, e)));
    }
  }

  private static List<Path> children(Path folder) throws IOException {
    try (Stream<Path> children = Files.list(folder)) {
      return children
          .filter(child -> !String.valueOf(child.getFileName()).startsWith("."))
          .sorted()
          .toList();
    }
  }

  private static boolean isVideo(Path file) throws FileException {
    String name = String.valueOf(file.getFileName());
    return VideoNames.looksLikeVideo(name)
        || (!name.contains(".")
            && file.toFile().length() > 0
            && Set.of(FileKind.MP4, FileKind.TS).contains(FileKind.of(file)));
  }

  private Outcome process(Path input, Path output, InputFiles allInputs, BatchLog log) {
    try {
      allInputs.checkNotReplacedBy(output);
      JobIdentity identity = new JobIdentity(options, BatchLog.stamp(input), recipe);
      boolean exists = Files.exists(output, LinkOption.NOFOLLOW_LINKS);
      Resume resume = identity.decide(options.overwrites(), exists, log.recordedJob(output));
      if (resume == Resume.SKIP) {
        return new Outcome(input, Status.SKIPPED, output, null);
      }
      if (resume == Resume.REFUSE) {
        return failed(input, new FileException(output, Problem.EXISTS, "exists"));
      }
      Files.createDirectories(output.getParent());
      // A file that appears at the output from now on was written by another program, and must
      // stay.
      try (GreenFile file = options.withOverwrite(options.overwrites() || exists).open(input)) {
        job.run(file, output);
      }
      log.add(output, identity.digest());
      return new Outcome(input, Status.DONE, output, null);
    } catch (IOException e) {
      return failed(input, FileException.of(output, e));
    } catch (RuntimeException e) {
      return failed(input, FileException.of(input, new IOException("internal error: " + e, e)));
    }
  }

  private static Outcome failed(Path input, FileException error) {
    return new Outcome(input, Status.FAILED, null, error);
  }

  private static Path realPath(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException e) {
      return path.toAbsolutePath().normalize();
    }
  }
}

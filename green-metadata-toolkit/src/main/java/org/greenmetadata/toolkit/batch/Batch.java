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
 * Does one job on many files and folders, whose layout the outputs mirror. A file that fails does
 * not stop the rest, and a second run follows {@link Resume}. Immutable.
 */
public final class Batch {
  /** How a file fared. */
  public enum Status {
    /** Its output was written. */
    DONE,
    /** Its output was up to date. */
    SKIPPED,
    /** It has no new output. */
    FAILED
  }

  /**
   * One file's result. Immutable.
   *
   * @param input the file
   * @param status how it fared
   * @param output its output, unless it failed
   * @param error the cause, if it failed
   */
  public record Outcome(
      Path input, Status status, @Nullable Path output, @Nullable FileException error) {}

  private interface Job {
    void run(GreenFile input, Path output) throws FileException;
  }

  private final GreenMetadata options;
  private final String recipe;
  private final String suffix;
  private final Job job;

  private Batch(GreenMetadata options, String recipe, String suffix, Job job) {
    this.options = options;
    this.recipe = recipe;
    this.suffix = suffix;
    this.job = job;
  }

  /**
   * Returns a batch that muxes.
   *
   * @param recipe names what the outputs depend on beside the options' {@linkplain
   *     GreenMetadata#identity identity}, such as a measure; outputs that were made with another
   *     recipe or identity are stale
   */
  public static Batch muxing(GreenMetadata options, String recipe) {
    return new Batch(options, recipe, "", GreenFile::mux);
  }

  /**
   * Returns a batch that analyses into {@code NAME.json}, or for MP4 into {@code NAME.green.mp4}.
   */
  public static Batch analyzing(GreenMetadata options, String recipe, FileKind format) {
    return new Batch(
        options,
        recipe,
        format == FileKind.MP4 ? SideFile.MP4_SUFFIX : SideFile.JSON_SUFFIX,
        GreenFile::analyze);
  }

  /**
   * Runs the batch, and hands over each file's outcome as it comes.
   *
   * @throws FileException if the folder cannot be used, or there is no video at all
   */
  public List<Outcome> run(List<Path> inputs, Path folder, Consumer<Outcome> each)
      throws FileException {
    BatchLog log = openLog(folder);
    List<Outcome> outcomes = new ArrayList<>();
    Consumer<Outcome> report = each.andThen(outcomes::add);
    Map<Path, Path> outputs = new LinkedHashMap<>();
    for (Path input : inputs) {
      collect(input, folder, real(folder), true, outputs, report);
    }
    if (suffix.isEmpty()) {
      leaveOutSegments(inputs, outputs.keySet(), report);
    }
    InputFiles allInputs = new InputFiles(outputs::keySet);
    Map<Path, Path> taken = new HashMap<>();
    outputs.forEach(
        (input, output) -> {
          Path rival = taken.putIfAbsent(output, input);
          if (rival != null) {
            report.accept(
                failed(
                    input,
                    new FileException(
                        input, Problem.IO, "its output would replace that of " + rival)));
          } else {
            report.accept(process(input, output, allInputs, log));
          }
        });
    if (outcomes.isEmpty() && !inputs.isEmpty()) {
      throw new FileException(inputs.get(0), Problem.BAD_DATA, "there is no video in this folder");
    }
    return List.copyOf(outcomes);
  }

  /** Muxed one by one, a playlist's segments would flicker at every join. */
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

  /** A file that the user has named is always taken; one that was found must look like a video. */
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
      } else if (named || !(Files.isSymbolicLink(input) || real(input).equals(outputRoot))) {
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
      // A file that appears at the output from now on is somebody else's.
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

  private static Path real(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException e) {
      return path.toAbsolutePath().normalize();
    }
  }
}

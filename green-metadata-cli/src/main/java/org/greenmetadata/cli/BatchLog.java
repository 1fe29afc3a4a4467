package org.greenmetadata.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import org.greenmetadata.internal.Digests;
import org.greenmetadata.internal.Text;

/**
 * Remembers, in the output folder, which files a batch wrote and from what. Without it a second run
 * could not tell its own stale output from somebody else's file.
 */
final class BatchLog {
  private static final String HEADER = "greenmeta batch 1";

  private final Path folder;
  private final Path file;

  /** From the digest of an output's name, size and time to that of its input and options. */
  private final Map<String, String> jobs = new HashMap<>();

  BatchLog(Path folder) {
    this.folder = folder;
    this.file = folder.resolve(".greenmeta-batch");
    if (Files.exists(file)) {
      Text.decode(Failure.on(file, () -> Files.readAllBytes(file)))
          .lines()
          .map(line -> line.split(" ", -1))
          .filter(words -> words.length == 2)
          .forEach(words -> jobs.put(words[0], words[1]));
    }
  }

  static String job(Path input, String options) {
    return Digests.of(stamp(input), options);
  }

  boolean wrote(Path output) {
    return Files.exists(output) && jobs.containsKey(key(output));
  }

  boolean isUpToDate(Path output, String job) {
    return Files.exists(output) && job.equals(jobs.get(key(output)));
  }

  void add(Path output, String job) {
    // The line break comes first, in case a kill has cut off the line before.
    String line = (Files.exists(file) ? "" : HEADER) + "\n" + key(output) + " " + job;
    Failure.on(
        file,
        () -> Files.writeString(file, line, StandardOpenOption.CREATE, StandardOpenOption.APPEND));
  }

  private String key(Path output) {
    return Digests.of(folder.relativize(output).toString(), stamp(output));
  }

  private static String stamp(Path path) {
    return Failure.on(path, () -> Files.size(path) + " " + Files.getLastModifiedTime(path));
  }
}

package org.greenmetadata.toolkit.batch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.greenmetadata.internal.Text;
import org.greenmetadata.toolkit.FileException;

/**
 * Remembers, in the output folder, which files a batch wrote and from what. Without it a second run
 * could not tell its own stale output from somebody else's file.
 */
final class BatchLog {
  private static final String HEADER = "greenmeta batch 1";

  private final Path folder;
  private final Path file;

  /** Maps the digest of an output's name, size and time to the digest of the job that wrote it. */
  private final Map<String, String> jobs = new HashMap<>();

  BatchLog(Path folder) throws IOException {
    this.folder = folder;
    this.file = folder.resolve(".greenmeta-batch");
    if (Files.exists(file)) {
      Text.decode(Files.readAllBytes(file))
          .lines()
          .map(line -> line.split(" ", -1))
          .filter(words -> words.length == 2)
          .forEach(words -> jobs.put(words[0], words[1]));
    }
  }

  Optional<String> recordedJob(Path output) throws FileException {
    return Files.exists(output) ? Optional.ofNullable(jobs.get(key(output))) : Optional.empty();
  }

  void add(Path output, String job) throws FileException {
    // The line break comes first, in case a kill has cut off the line before.
    String line = (Files.exists(file) ? "" : HEADER) + "\n" + key(output) + " " + job;
    try {
      Files.writeString(file, line, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    } catch (IOException e) {
      throw FileException.of(file, e);
    }
  }

  private String key(Path output) throws FileException {
    return Resume.digest(folder.relativize(output).toString(), stamp(output));
  }

  /**
   * Returns a file's size and modification time. While these stay, the file counts as unchanged.
   */
  static String stamp(Path path) throws FileException {
    try {
      return Files.size(path) + " " + Files.getLastModifiedTime(path);
    } catch (IOException e) {
      throw FileException.of(path, e);
    }
  }
}

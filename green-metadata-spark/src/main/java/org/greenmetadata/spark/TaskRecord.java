package org.greenmetadata.spark;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/**
 * The small text file in which a task notes what it wrote. A later run reads it to decide whether
 * the output is up to date, out of date, or somebody else's file.
 *
 * @param job a digest of the input's identity and the options
 * @param stamp the output's size and modification time; only its size until it has been renamed
 *     into place
 * @param figures the video's cells in the table of results, which a run that skips it repeats
 */
record TaskRecord(String job, String stamp, List<String> figures) {
  private static final String VERSION = "green-metadata-spark 1";

  static String stampOf(FileStatus file) {
    return file.getLen() + " " + file.getModificationTime();
  }

  /**
   * Returns the stamp of an output that is still to be renamed. It has no time, because on S3 a
   * rename is a copy with a new time.
   */
  static String pendingStampOf(FileStatus file) {
    return file.getLen() + " pending";
  }

  boolean describes(FileStatus output) {
    return stamp.equals(stampOf(output)) || stamp.equals(pendingStampOf(output));
  }

  /**
   * Reads a record. The result is empty if the file is missing, cut short or of another version.
   */
  static Optional<TaskRecord> read(Path file, Configuration hadoop) throws IOException {
    try (InputStream in = HadoopFiles.fileSystemOf(file, hadoop).open(file)) {
      List<String> lines =
          new String(in.readNBytes(1 << 16), StandardCharsets.UTF_8).lines().toList();
      return lines.size() > 3 && lines.get(0).equals(VERSION)
          ? Optional.of(
              new TaskRecord(
                  lines.get(1), lines.get(2), List.copyOf(lines.subList(3, lines.size()))))
          : Optional.empty();
    } catch (FileNotFoundException e) {
      return Optional.empty();
    }
  }

  void write(Path file, Configuration hadoop) throws IOException {
    HadoopFiles.commit(
        file, hadoop, String.join("\n", VERSION, job, stamp, String.join("\n", figures)) + "\n");
  }
}

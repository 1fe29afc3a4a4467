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
 * What a task notes about its output, for a later run.
 *
 * @param job a digest of the input and the options
 * @param stamp the output's size and time; until it has its name, only its size
 */
record TaskRecord(String job, String stamp, List<String> figures) {
  private static final String VERSION = "green-metadata-spark 1";

  static String stampOf(FileStatus file) {
    return file.getLen() + " " + file.getModificationTime();
  }

  /** Where a rename is a copy, a file's time is not known before it. */
  static String pendingStampOf(FileStatus file) {
    return file.getLen() + " pending";
  }

  boolean describes(FileStatus output) {
    return stamp.equals(stampOf(output)) || stamp.equals(pendingStampOf(output));
  }

  /** Returns nothing for a record that is missing, unfinished or of another version. */
  static Optional<TaskRecord> read(Path file, Configuration hadoop) throws IOException {
    try (InputStream in = HadoopFiles.systemOf(file, hadoop).open(file)) {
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

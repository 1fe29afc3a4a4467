package org.greenmetadata.spark;

import java.io.BufferedOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.greenmetadata.toolkit.FileException;
import org.greenmetadata.toolkit.GreenMetadata;

/**
 * Reads and writes files on any Hadoop file system, such as HDFS or S3. An output appears whole or
 * not at all, also when two attempts at a task write it at once.
 */
final class HadoopFiles {
  /** Writes the bytes of an output. */
  interface Content {
    void writeTo(WritableByteChannel out) throws IOException;
  }

  /** Is called with the complete temporary file, and decides whether to rename it or discard it. */
  interface BeforeRename {
    boolean shouldRename(FileStatus file) throws IOException;
  }

  private static final int RENAME_ATTEMPTS = 4;

  private HadoopFiles() {}

  /**
   * Returns a path's file system. For local files it is the raw one, which writes no .crc files
   * beside them.
   */
  static FileSystem fileSystemOf(Path path, Configuration hadoop) throws IOException {
    FileSystem system = path.getFileSystem(hadoop);
    return system instanceof LocalFileSystem local ? local.getRawFileSystem() : system;
  }

  /** Gives the toolkit random access to a Hadoop stream. The caller closes the stream. */
  static GreenMetadata.Bytes bytesOf(FSDataInputStream in) {
    byte[] block = new byte[1 << 16];
    return (position, target) -> {
      in.seek(position);
      int count = in.read(block, 0, Math.min(block.length, target.remaining()));
      target.put(block, 0, Math.max(0, count));
      return count;
    };
  }

  /** Writes a file under a unique hidden name, and then renames it to the target. */
  static void commit(Path target, Configuration hadoop, Content content, BeforeRename beforeRename)
      throws IOException {
    FileSystem system = fileSystemOf(target, hadoop);
    Path partial = new Path(target.getParent(), ".greenmeta-" + UUID.randomUUID() + ".part");
    try {
      try (OutputStream out = new BufferedOutputStream(system.create(partial, false), 1 << 16)) {
        content.writeTo(Channels.newChannel(out));
      }
      if (statusOf(target, hadoop).filter(FileStatus::isDirectory).isPresent()) {
        throw new FileException(target, FileException.Problem.EXISTS, target + " is a folder");
      }
      if (beforeRename.shouldRename(system.getFileStatus(partial))) {
        replace(system, partial, target);
      }
    } finally {
      system.delete(partial, false);
    }
  }

  static Optional<FileStatus> statusOf(Path file, Configuration hadoop) throws IOException {
    try {
      return Optional.of(fileSystemOf(file, hadoop).getFileStatus(file));
    } catch (FileNotFoundException e) {
      return Optional.empty();
    }
  }

  /**
   * Renames a file, and deletes a target that is in the way. HDFS refuses a rename onto a file by
   * returning false, and S3A by throwing. Another attempt at the task may create the target again
   * just after the deletion, so this tries several times.
   */
  private static void replace(FileSystem system, Path partial, Path target) throws IOException {
    IOException refusal = null;
    for (int attempt = 0; attempt < RENAME_ATTEMPTS && system.exists(partial); attempt++) {
      if (attempt > 0) {
        system.delete(target, false);
      }
      try {
        if (system.rename(partial, target)) {
          return;
        }
      } catch (org.apache.hadoop.fs.FileAlreadyExistsException e) {
        refusal = e;
      }
    }
    throw new IOException(target + " cannot be written", refusal);
  }

  static void commit(Path target, Configuration hadoop, String text) throws IOException {
    commit(
        target,
        hadoop,
        out -> Channels.newOutputStream(out).write(text.getBytes(StandardCharsets.UTF_8)),
        file -> true);
  }
}

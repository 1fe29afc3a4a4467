package org.greenmetadata.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;

/**
 * Writes a single file under a hidden name and then renames it, so that nobody sees it half
 * written. Also holds two small helpers for file output.
 */
public final class AtomicFile {
  /** Produces a file's bytes. */
  public interface Content {
    void writeTo(FileChannel out) throws IOException;

    static Content of(byte[] bytes) {
      return out -> writeFully(out, ByteBuffer.wrap(bytes));
    }
  }

  private AtomicFile() {}

  /** Writes a file, replacing any at the target. The target's folder must exist. */
  public static void write(Path target, Content content) throws IOException {
    Path folder = target.toAbsolutePath().getParent();
    if (folder != null && !Files.exists(folder)) {
      throw new NoSuchFileException(folder.toString());
    }
    try (OutputTransaction output = new OutputTransaction(new InputFiles(List::of), true)) {
      output.stage(target, content);
      output.commit();
    }
  }

  public static void write(Path target, byte[] bytes) throws IOException {
    write(target, Content.of(bytes));
  }

  public static void writeFully(WritableByteChannel out, ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) {
      out.write(bytes);
    }
  }

  /** Refuses folders, and also pipes and devices, which could block for ever. */
  public static void checkRegular(Path file) throws FileSystemException {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new FileSystemException(
          file.toString(), null, Files.isDirectory(file) ? "is a folder" : "is not a regular file");
    }
  }
}

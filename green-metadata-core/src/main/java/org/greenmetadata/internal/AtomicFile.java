package org.greenmetadata.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;

/** Writes a file beside its target and renames it, so the target is never half written. */
public final class AtomicFile {
  private static final Set<Path> UNFINISHED = ConcurrentHashMap.newKeySet();

  /** Produces a file's bytes. */
  public interface Content {
    void writeTo(FileChannel out) throws IOException;
  }

  private AtomicFile() {}

  public static void write(Path target, Content content) throws IOException {
    // Not named after the target, whose name may already be as long as a name can be.
    String name =
        ".greenmeta-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".part";
    Path partial = target.resolveSibling(name);
    UNFINISHED.add(partial);
    try {
      try (FileChannel out =
          FileChannel.open(partial, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
        content.writeTo(out);
      }
      Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
      UNFINISHED.remove(partial);
    }
  }

  public static void write(Path target, byte[] bytes) throws IOException {
    write(target, out -> writeFully(out, ByteBuffer.wrap(bytes)));
  }

  public static void writeFully(WritableByteChannel out, ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) {
      out.write(bytes);
    }
  }

  /** For a program's shutdown hook: Ctrl-C does not run {@code finally} blocks. */
  public static void deleteUnfinished() {
    UNFINISHED.forEach(path -> path.toFile().delete());
  }
}

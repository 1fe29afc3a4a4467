package org.greenmetadata.mpv;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.greenmetadata.internal.Digests;

/**
 * One process's hold on a panel, and its note of how to undo the dimming. A killed process loses
 * the lock and leaves the note, so the next one can put the brightness back.
 */
final class PanelClaim implements AutoCloseable {
  private static final int VERSION = 1;

  /**
   * The lock files that this process holds. It must not open one twice, because closing either
   * descriptor would drop the lock.
   */
  private static final Set<Path> CLAIMED = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final FileChannel file;
  private final ByteBuffer note = ByteBuffer.allocate(4 * Integer.BYTES);

  /** Somebody else holds the panel, for now. */
  static final class Taken extends IOException {
    private static final long serialVersionUID = 1L;

    Taken(Path device) {
      super(device + ": another player is dimming it");
    }
  }

  PanelClaim(Path device) throws IOException {
    path = privateFolder().resolve("panel-" + Digests.of(device.toRealPath().toString()));
    if (!CLAIMED.add(path)) {
      throw new Taken(device);
    }
    try {
      file = locked(path, device);
    } catch (IOException e) {
      CLAIMED.remove(path);
      throw e;
    }
  }

  private static FileChannel locked(Path path, Path device) throws IOException {
    FileChannel file =
        FileChannel.open(
            path, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
    try {
      if (file.tryLock() == null) {
        throw new Taken(device);
      }
      return file;
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  /** Returns a folder of this user's alone, in memory where the system has one. */
  static Path privateFolder() throws IOException {
    String runtime = System.getenv("XDG_RUNTIME_DIR");
    Path parent =
        Path.of(
            runtime != null && Files.isDirectory(Path.of(runtime))
                ? runtime
                : System.getProperty("java.io.tmpdir"));
    Path folder =
        Files.createDirectories(
            parent.resolve("greenmeta-" + System.getProperty("user.name")),
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    if (!Files.getOwner(folder, LinkOption.NOFOLLOW_LINKS)
        .equals(Files.getOwner(Path.of("/proc/self/status")))) {
      throw new IOException(folder + ": belongs to another user");
    }
    return folder;
  }

  /**
   * Returns the full brightness that a killed process has left, unless the user has set one since.
   */
  OptionalInt leftBehind(int present) throws IOException {
    if (file.read(note.clear(), 0) < note.capacity() || note.flip().getInt() != VERSION) {
      return OptionalInt.empty();
    }
    int full = note.getInt();
    int before = note.getInt();
    int after = note.getInt();
    return present == before || present == after ? OptionalInt.of(full) : OptionalInt.empty();
  }

  /** Call it before each change. */
  void note(int full, int before, int after) throws IOException {
    file.write(note.clear().putInt(VERSION).putInt(full).putInt(before).putInt(after).flip(), 0);
  }

  void forget() throws IOException {
    file.truncate(0);
  }

  @Override
  public void close() throws IOException {
    try {
      file.close();
    } finally {
      CLAIMED.remove(path);
    }
  }
}

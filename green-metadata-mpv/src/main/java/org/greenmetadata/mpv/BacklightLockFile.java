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
 * The lock file that lets one process at a time dim a backlight. It also holds a recovery record:
 * the user's setting, and the settings before and after the latest write. A killed process loses
 * the lock but leaves the record, so the next process can restore the brightness.
 */
final class BacklightLockFile implements AutoCloseable {
  private static final int VERSION = 1;

  /**
   * The lock files that this process holds. None may be opened twice, because POSIX drops a
   * process's lock when any of its descriptors for the file is closed.
   */
  private static final Set<Path> LOCKED_PATHS = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final FileChannel file;
  private final ByteBuffer recordBuffer = ByteBuffer.allocate(4 * Integer.BYTES);

  /** Thrown while another player, in this process or another, holds the lock. */
  static final class AlreadyLockedException extends IOException {
    private static final long serialVersionUID = 1L;

    AlreadyLockedException(Path device) {
      super(device + ": another player is dimming it");
    }
  }

  BacklightLockFile(Path device) throws IOException {
    path = privateFolder().resolve("panel-" + Digests.of(device.toRealPath().toString()));
    if (!LOCKED_PATHS.add(path)) {
      throw new AlreadyLockedException(device);
    }
    try {
      file = locked(path, device);
    } catch (IOException e) {
      LOCKED_PATHS.remove(path);
      throw e;
    }
  }

  private static FileChannel locked(Path path, Path device) throws IOException {
    FileChannel file =
        FileChannel.open(
            path, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
    try {
      if (file.tryLock() == null) {
        throw new AlreadyLockedException(device);
      }
      return file;
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  /**
   * Returns a folder that only this user can access, in {@code XDG_RUNTIME_DIR} if there is one.
   */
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
   * Returns the user's setting from a killed process's record. It is empty if there is no record,
   * or if the current setting shows that the user has changed the brightness since.
   */
  OptionalInt settingToRestore(int current) throws IOException {
    if (file.read(recordBuffer.clear(), 0) < recordBuffer.capacity()
        || recordBuffer.flip().getInt() != VERSION) {
      return OptionalInt.empty();
    }
    int userSetting = recordBuffer.getInt();
    int before = recordBuffer.getInt();
    int after = recordBuffer.getInt();
    return current == before || current == after
        ? OptionalInt.of(userSetting)
        : OptionalInt.empty();
  }

  /** Saves the recovery record. Call it before each write to the backlight. */
  void saveRecord(int userSetting, int before, int after) throws IOException {
    file.write(
        recordBuffer
            .clear()
            .putInt(VERSION)
            .putInt(userSetting)
            .putInt(before)
            .putInt(after)
            .flip(),
        0);
  }

  void clearRecord() throws IOException {
    file.truncate(0);
  }

  @Override
  public void close() throws IOException {
    try {
      file.close();
    } finally {
      LOCKED_PATHS.remove(path);
    }
  }
}

package org.greenmetadata.service;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.greenmetadata.internal.AtomicFile;
import org.jspecify.annotations.Nullable;

/**
 * The service's cache of results: a folder with one file for each entry. When the total size passes
 * a limit, the least recently used entries are deleted. Thread-safe.
 *
 * <p>Each file starts with a magic number, a version and a CRC, so a file that a crash has damaged
 * counts as absent. A lock file keeps a second service out of the folder.
 */
final class DiskCache implements Closeable {
  private static final int MAGIC = 0x474D5343;
  private static final int VERSION = 1;
  private static final int HEADER_BYTES = 12;
  private static final Pattern ENTRY_NAME =
      Pattern.compile("\\p{XDigit}{32}\\.(metadata|floors|backlight|failure)");
  private static final String SCRATCH = ".greenmeta-download.part";

  private final Path folder;
  private final long maxBytes;
  private final FileChannel lock;
  private final Map<String, Long> sizes = new LinkedHashMap<>(16, 0.75f, true);
  private long bytes;

  DiskCache(Path folder, long maxBytes) throws IOException {
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new FileSystemException(folder.toString(), null, "is not a folder");
    }
    this.folder = Files.createDirectories(folder);
    this.maxBytes = maxBytes;
    this.lock =
        FileChannel.open(
            folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (!tryLock()) {
      lock.close();
      throw new FileSystemException(
          folder.toString(), null, "is the cache of another running service");
    }
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file :
          files.sorted(Comparator.comparingLong(path -> path.toFile().lastModified())).toList()) {
        String name = String.valueOf(file.getFileName());
        if (ENTRY_NAME.matcher(name).matches()) {
          registerAndEvict(name, Files.size(file));
        } else if (name.matches("\\.greenmeta-.*\\.part")) {
          Files.delete(file);
        }
      }
    }
  }

  synchronized long bytes() {
    return bytes;
  }

  /**
   * Returns the file for the one download under way, which does not count towards the size limit.
   */
  Path scratch() {
    return folder.resolve(SCRATCH);
  }

  /** Returns an entry's content, or null if it is absent or damaged. */
  byte @Nullable [] get(String name) throws IOException {
    synchronized (this) {
      if (sizes.get(name) == null) {
        return null;
      }
    }
    try {
      ByteBuffer file = ByteBuffer.wrap(Files.readAllBytes(folder.resolve(name)));
      if (file.limit() < HEADER_BYTES || file.getInt() != MAGIC || file.getInt() != VERSION) {
        return null;
      }
      byte[] content = Arrays.copyOfRange(file.array(), HEADER_BYTES, file.limit());
      return file.getInt() == crc(content) ? content : null;
    } catch (NoSuchFileException e) {
      return null;
    }
  }

  /** Returns whether entries of these sizes can be held at the same time. */
  boolean fits(int... lengths) {
    return Arrays.stream(lengths).asLongStream().map(length -> HEADER_BYTES + length).sum()
        <= maxBytes;
  }

  /** Stores an entry, unless it is larger than the whole cache. */
  void put(String name, byte[] content) throws IOException {
    if (fits(content.length)) {
      byte[] file =
          ByteBuffer.allocate(HEADER_BYTES + content.length)
              .putInt(MAGIC)
              .putInt(VERSION)
              .putInt(crc(content))
              .put(content)
              .array();
      synchronized (this) {
        AtomicFile.write(Files.createDirectories(folder).resolve(name), file);
        registerAndEvict(name, file.length);
      }
    }
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }

  private synchronized void registerAndEvict(String name, long size) throws IOException {
    bytes += size - Objects.requireNonNullElse(sizes.put(name, size), 0L);
    for (Iterator<Map.Entry<String, Long>> oldest = sizes.entrySet().iterator();
        bytes > maxBytes;
        oldest.remove()) {
      Map.Entry<String, Long> entry = oldest.next();
      Files.deleteIfExists(folder.resolve(entry.getKey()));
      bytes -= entry.getValue();
    }
  }

  private boolean tryLock() throws IOException {
    try {
      return lock.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  private static int crc(byte[] content) {
    CRC32 crc = new CRC32();
    crc.update(content);
    return (int) crc.getValue();
  }
}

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
 * Named byte strings on disk, of bounded total size; the least recently used go first. Each file
 * has a mark, a version and a CRC, so one that a crash has damaged counts as absent.
 */
final class DiskCache implements Closeable {
  private static final int MARK = 0x474D5343;
  private static final int VERSION = 1;
  private static final int HEADER = 12;
  private static final Pattern ENTRY =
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
        if (ENTRY.matcher(name).matches()) {
          added(name, Files.size(file));
        } else if (name.matches("\\.greenmeta-.*\\.part")) {
          Files.delete(file);
        }
      }
    }
  }

  synchronized long bytes() {
    return bytes;
  }

  Path scratch() {
    return folder.resolve(SCRATCH);
  }

  byte @Nullable [] get(String name) throws IOException {
    synchronized (this) {
      if (sizes.get(name) == null) {
        return null;
      }
    }
    try {
      ByteBuffer file = ByteBuffer.wrap(Files.readAllBytes(folder.resolve(name)));
      if (file.limit() < HEADER || file.getInt() != MARK || file.getInt() != VERSION) {
        return null;
      }
      byte[] content = Arrays.copyOfRange(file.array(), HEADER, file.limit());
      return file.getInt() == crc(content) ? content : null;
    } catch (NoSuchFileException e) {
      return null;
    }
  }

  /** Returns whether entries of these sizes can be held at the same time. */
  boolean fits(int... lengths) {
    return Arrays.stream(lengths).asLongStream().map(length -> HEADER + length).sum() <= maxBytes;
  }

  void put(String name, byte[] content) throws IOException {
    if (fits(content.length)) {
      byte[] file =
          ByteBuffer.allocate(HEADER + content.length)
              .putInt(MARK)
              .putInt(VERSION)
              .putInt(crc(content))
              .put(content)
              .array();
      synchronized (this) {
        AtomicFile.write(Files.createDirectories(folder).resolve(name), file);
        added(name, file.length);
      }
    }
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }

  private synchronized void added(String name, long size) throws IOException {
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

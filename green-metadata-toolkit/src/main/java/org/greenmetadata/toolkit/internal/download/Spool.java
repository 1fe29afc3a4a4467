package org.greenmetadata.toolkit.internal.download;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.greenmetadata.client.internal.BlockStore;
import org.greenmetadata.internal.AtomicFile;
import org.jspecify.annotations.Nullable;

/**
 * Holds the downloaded bytes of any number of files, in the order of their arrival. The first bytes
 * stay in memory, which is enough for metadata; the rest go to one temporary file. The system
 * deletes that file when it is closed or the process ends, even by a kill. Thread-safe.
 */
final class Spool implements Closeable {
  private static final int PAGE_BYTES = 1 << 16;

  /** Successive bytes of a downloaded file, and where they start in the spool. */
  private record Extent(long spoolStart, long length) {}

  private final Path folder;
  private final long memoryBytes;
  private final long maxFileBytes;
  private final List<byte[]> pages = new ArrayList<>();
  private @Nullable FileChannel file;
  private long size;

  /**
   * Creates an empty spool, which has no file yet.
   *
   * @param memoryBytes how much stays in memory; a multiple of 64 KiB
   * @param maxFileBytes the largest size of the temporary file
   */
  Spool(Path folder, long memoryBytes, long maxFileBytes) {
    this.folder = folder;
    this.memoryBytes = memoryBytes;
    this.maxFileBytes = maxFileBytes;
  }

  /** Returns a spool that takes at most half of the free space in Java's temporary folder. */
  static Spool inTemporaryFolder() {
    Path folder = Path.of(System.getProperty("java.io.tmpdir"));
    return new Spool(folder, 16 << 20, folder.toFile().getUsableSpace() / 2);
  }

  /** Returns an empty store for one more downloaded file. */
  BlockStore newStore() {
    NavigableMap<Long, Extent> extents = new TreeMap<>();
    return new BlockStore() {
      @Override
      public void put(long position, ByteBuffer bytes) throws IOException {
        long length = bytes.remaining();
        long spoolStart = append(bytes);
        Map.Entry<Long, Extent> before = extents.lowerEntry(position);
        // One entry for a whole download keeps the index small.
        if (before != null
            && before.getKey() + before.getValue().length() == position
            && before.getValue().spoolStart() + before.getValue().length() == spoolStart) {
          extents.put(
              before.getKey(),
              new Extent(before.getValue().spoolStart(), before.getValue().length() + length));
        } else {
          extents.put(position, new Extent(spoolStart, length));
        }
      }

      @Override
      public void get(long position, ByteBuffer target) throws IOException {
        Map.Entry<Long, Extent> extent = Objects.requireNonNull(extents.floorEntry(position));
        long offset = position - extent.getKey();
        read(extent.getValue().spoolStart() + offset, extent.getValue().length() - offset, target);
      }
    };
  }

  /** Refuses a download that would make the spool hold more than its limit in all. */
  void checkCanHold(long bytes) throws IOException {
    if (bytes - memoryBytes > maxFileBytes) {
      throw new IOException(
          "the download does not fit into half of the temporary folder's free space ("
              + (maxFileBytes >> 20)
              + " MiB); Java's option -Djava.io.tmpdir=DIR picks another folder");
    }
  }

  @Override
  public synchronized void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }

  /** Stores a buffer's remaining bytes, and returns where they start in the spool. */
  private synchronized long append(ByteBuffer bytes) throws IOException {
    long start = size;
    checkCanHold(start + bytes.remaining());
    while (bytes.hasRemaining() && size < memoryBytes) {
      int offset = (int) (size % PAGE_BYTES);
      if (offset == 0) {
        pages.add(new byte[PAGE_BYTES]);
      }
      int count = Math.min(bytes.remaining(), PAGE_BYTES - offset);
      bytes.get(pages.get(pages.size() - 1), offset, count);
      size += count;
    }
    int rest = bytes.remaining();
    if (rest > 0) {
      try {
        AtomicFile.writeFully(openFile().position(size - memoryBytes), bytes);
      } catch (IOException e) {
        // The cause names the temporary file, which would mean nothing to a user.
        throw new IOException("the download cannot be written to the temporary folder", e);
      }
      size += rest;
    }
    return start;
  }

  /** Copies at least one byte from a position in the spool, and at most {@code limit}. */
  private synchronized void read(long position, long limit, ByteBuffer target) throws IOException {
    int count = (int) Math.min(limit, target.remaining());
    if (position < memoryBytes) {
      int offset = (int) (position % PAGE_BYTES);
      target.put(
          pages.get((int) (position / PAGE_BYTES)), offset, Math.min(count, PAGE_BYTES - offset));
    } else {
      ByteBuffer part = target.slice().limit(count);
      openFile().read(part, position - memoryBytes);
      target.position(target.position() + part.position());
    }
  }

  private FileChannel openFile() throws IOException {
    if (file == null) {
      file =
          FileChannel.open(
              Files.createTempFile(folder, "greenmeta-", ".download"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    }
    return file;
  }
}

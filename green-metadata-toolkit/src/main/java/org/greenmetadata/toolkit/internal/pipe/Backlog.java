package org.greenmetadata.toolkit.internal.pipe;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Objects;
import org.greenmetadata.internal.AtomicFile;
import org.jspecify.annotations.Nullable;

/**
 * Holds back the bytes of a passing transport stream until the metadata for their pictures is
 * known. Beyond a fixed amount of memory, the bytes wait in a temporary file. Times are in 90 kHz
 * ticks.
 */
final class Backlog implements Closeable {
  static final int MAX_CHUNK = 1 << 16;
  private static final int MAX_IN_MEMORY = 24 << 20;

  /**
   * Bytes that may be released once the metadata is final up to {@code time}. If {@code bytes} is
   * null, they are in the temporary file, at {@code slot} times {@link #MAX_CHUNK}.
   */
  private record Chunk(long time, int length, @Nullable ByteBuffer bytes, int slot) {}

  private final ArrayDeque<Chunk> chunks = new ArrayDeque<>();
  private final BitSet usedSlots = new BitSet();
  private @Nullable FileChannel file;
  private int inMemory;

  /**
   * Queues at most {@link #MAX_CHUNK} bytes. The array is not copied, so the caller must not reuse
   * it.
   */
  void add(byte[] bytes, long time) throws IOException {
    if (inMemory < MAX_IN_MEMORY) {
      inMemory += bytes.length;
      chunks.add(new Chunk(time, bytes.length, ByteBuffer.wrap(bytes), -1));
      return;
    }
    if (file == null) {
      file =
          FileChannel.open(
              Files.createTempFile("greenmeta", ".ts"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    }
    int slot = usedSlots.nextClearBit(0);
    usedSlots.set(slot);
    AtomicFile.writeFully(file.position((long) slot * MAX_CHUNK), ByteBuffer.wrap(bytes));
    chunks.add(new Chunk(time, bytes.length, null, slot));
  }

  /**
   * Writes the oldest chunks, and stops at the first whose time is not earlier than {@code before}.
   */
  void release(long before, OutputStream out) throws IOException {
    while (!chunks.isEmpty() && chunks.element().time() < before) {
      Chunk chunk = chunks.remove();
      ByteBuffer bytes = chunk.bytes();
      if (bytes != null) {
        inMemory -= chunk.length();
        out.write(bytes.array(), bytes.arrayOffset(), chunk.length());
      } else {
        usedSlots.clear(chunk.slot());
        out.write(
            Channels.newInputStream(
                    Objects.requireNonNull(file).position((long) chunk.slot() * MAX_CHUNK))
                .readNBytes(chunk.length()));
      }
    }
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}

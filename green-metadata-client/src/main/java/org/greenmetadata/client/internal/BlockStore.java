package org.greenmetadata.client.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/** Keeps the downloaded parts of a {@link RemoteFile}. No byte is put twice, or read unless put. */
public interface BlockStore {
  /** Stores all of a buffer's remaining bytes, which lie at a position in the file. */
  void put(long position, ByteBuffer bytes) throws IOException;

  /**
   * Copies at least one byte from a position on, and at most as many as the target has room for.
   */
  void get(long position, ByteBuffer target) throws IOException;

  static BlockStore inMemory() {
    NavigableMap<Long, byte[]> blocks = new TreeMap<>();
    return new BlockStore() {
      @Override
      public void put(long position, ByteBuffer bytes) {
        byte[] block = new byte[bytes.remaining()];
        bytes.get(block);
        blocks.put(position, block);
      }

      @Override
      public void get(long position, ByteBuffer target) {
        Map.Entry<Long, byte[]> block = Objects.requireNonNull(blocks.floorEntry(position));
        int offset = (int) (position - block.getKey());
        target.put(
            block.getValue(),
            offset,
            Math.min(target.remaining(), block.getValue().length - offset));
      }
    };
  }
}

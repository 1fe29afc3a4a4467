package org.greenmetadata.media3;

import androidx.media3.datasource.DataSource;
import androidx.media3.datasource.DataSourceUtil;
import androidx.media3.datasource.DataSpec;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import org.greenmetadata.isobmff.Mp4File;

/** A remote MP4 file as a channel, with few requests. Whatever it has fetched, it keeps. */
final class RangedChannel implements SeekableByteChannel {
  private static final int BLOCK = 4096;

  /** Reading on through this many blocks is cheaper than a new request. */
  private static final int BLOCKS_TO_READ_ON = 16;

  private final DataSource source;
  private final DataSpec file;
  private final Map<Long, byte[]> blocks = new HashMap<>();
  private final long size;
  private long position;

  /** The blocks that the open request can still give. */
  private long nextBlock;

  private long endBlock = Long.MAX_VALUE;
  private boolean singleBlocks;
  private boolean open = true;

  RangedChannel(DataSource source, DataSpec file) throws IOException {
    this.source = source;
    this.file = file;
    try {
      this.size = source.open(file);
    } catch (IOException | RuntimeException e) {
      source.close();
      throw e;
    }
  }

  /** Reads the moov box in one go, and returns whether this is an MP4 file. */
  boolean prefetchMovie() throws IOException {
    ByteBuffer header = ByteBuffer.allocate(16);
    for (long at = 0, length = 8; length >= 8 && at <= size - header.capacity(); at += length) {
      for (int i = 0; i < header.capacity(); i++) {
        header.put(i, block((at + i) / BLOCK)[(int) ((at + i) % BLOCK)]);
      }
      if (at == 0 && !Mp4File.recognizes(header.array())) {
        return false;
      }
      length = header.getInt(0) == 1 ? header.getLong(8) : header.getInt(0) & 0xFFFF_FFFFL;
      if (new String(header.array(), 4, 4, StandardCharsets.ISO_8859_1).equals("moov")) {
        for (long index = at / BLOCK; index * BLOCK < Math.min(size, at + length); index++) {
          block(index);
        }
        return true;
      }
    }
    return false;
  }

  /** For a fragmented file, whose metadata lies in many small pieces. */
  void askForSingleBlocks() {
    singleBlocks = true;
  }

  @Override
  public int read(ByteBuffer target) throws IOException {
    if (position >= size) {
      return -1;
    }
    byte[] block = block(position / BLOCK);
    int offset = (int) (position % BLOCK);
    int count = Math.min(target.remaining(), block.length - offset);
    target.put(block, offset, count);
    position += count;
    return count;
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public SeekableByteChannel position(long next) {
    position = next;
    return this;
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public int write(ByteBuffer bytes) {
    throw new NonWritableChannelException();
  }

  @Override
  public SeekableByteChannel truncate(long length) {
    throw new NonWritableChannelException();
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  @Override
  public void close() throws IOException {
    open = false;
    source.close();
  }

  private byte[] block(long index) throws IOException {
    byte[] known = blocks.get(index);
    if (known != null) {
      return known;
    }
    if (index < nextBlock
        || index >= endBlock
        || index - nextBlock > (singleBlocks ? 0 : BLOCKS_TO_READ_ON)) {
      source.close();
      nextBlock = index;
      endBlock = singleBlocks ? index + 1 : Long.MAX_VALUE;
      source.open(
          file.subrange(index * BLOCK, singleBlocks ? lengthOf(index) : size - index * BLOCK));
    }
    byte[] bytes;
    do {
      Downloads.checkWanted((long) blocks.size() * BLOCK);
      bytes = DataSourceUtil.readExactly(source, lengthOf(nextBlock));
      blocks.put(nextBlock, bytes);
    } while (nextBlock++ < index);
    return bytes;
  }

  private int lengthOf(long index) {
    return (int) Math.min(BLOCK, size - index * BLOCK);
  }
}

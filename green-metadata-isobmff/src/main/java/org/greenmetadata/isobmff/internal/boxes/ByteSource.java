package org.greenmetadata.isobmff.internal.boxes;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.Arrays;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.AtomicFile;
import org.greenmetadata.internal.Limits;

/**
 * Reads byte ranges of a file from a channel. A small cache serves the many reads of box headers.
 */
public final class ByteSource {
  private static final int READ_AHEAD = 512;
  private static final int COPY_BYTES = 1 << 16;

  private final SeekableByteChannel channel;
  private final long size;
  private byte[] cache = {};
  private long cacheStart;

  public ByteSource(SeekableByteChannel channel) throws IOException {
    this.channel = channel;
    this.size = channel.size();
  }

  public long size() {
    return size;
  }

  public byte[] read(long offset, long length) throws IOException {
    if (offset < 0 || length < 0 || length > size - offset) {
      throw new GreenMetadataException(
          "the file is cut off: data lies past its end", Math.max(0, offset));
    }
    if (length > Limits.MAX_BOX_BYTES) {
      throw new GreenMetadataException(
          "a box of " + length + " bytes is over the limit of " + Limits.MAX_BOX_BYTES, offset);
    }
    if (length > READ_AHEAD) {
      return fetch(offset, (int) length);
    }
    if (offset < cacheStart || offset + length > cacheStart + cache.length) {
      cache = fetch(offset, (int) Math.min(READ_AHEAD, size - offset));
      cacheStart = offset;
    }
    int from = (int) (offset - cacheStart);
    return Arrays.copyOfRange(cache, from, from + (int) length);
  }

  /** Copies a range to the output in pieces. Between two files, the kernel does the copying. */
  public void copy(long start, long end, WritableByteChannel out) throws IOException {
    for (long at = start; at < end; ) {
      long done =
          channel instanceof FileChannel file && out instanceof FileChannel
              ? file.transferTo(at, end - at, out)
              : 0;
      if (done <= 0) {
        done = Math.min(COPY_BYTES, end - at);
        AtomicFile.writeFully(out, ByteBuffer.wrap(fetch(at, (int) done)));
      }
      at += done;
    }
  }

  private byte[] fetch(long offset, int length) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(length);
    channel.position(offset);
    while (buffer.hasRemaining()) {
      if (channel.read(buffer) < 0) {
        throw new GreenMetadataException("the file is cut off", offset + buffer.position());
      }
    }
    return buffer.array();
  }
}

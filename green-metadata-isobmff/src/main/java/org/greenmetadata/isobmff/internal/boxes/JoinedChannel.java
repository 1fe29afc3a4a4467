package org.greenmetadata.isobmff.internal.boxes;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.List;
import org.greenmetadata.internal.LongList;

/**
 * A read-only channel that joins parts of files or arrays end to end, so that an initialization
 * segment and its media segments read as one fragmented MP4 file.
 */
public final class JoinedChannel implements SeekableByteChannel {
  /** Fills a buffer from an offset within one part. */
  public interface Part {
    int read(long offset, ByteBuffer target) throws IOException;
  }

  private final List<Part> parts;
  private final long[] starts;
  private long position;
  private boolean open = true;

  public JoinedChannel(List<Part> parts, long[] sizes) {
    this.parts = parts;
    this.starts = new long[sizes.length + 1];
    for (int i = 0; i < sizes.length; i++) {
      starts[i + 1] = starts[i] + sizes[i];
    }
  }

  public static JoinedChannel of(List<byte[]> arrays) {
    List<Part> parts = new ArrayList<>();
    for (byte[] bytes : arrays) {
      parts.add(
          (offset, target) -> {
            int count = target.remaining();
            target.put(bytes, (int) offset, count);
            return count;
          });
    }
    return new JoinedChannel(parts, arrays.stream().mapToLong(bytes -> bytes.length).toArray());
  }

  public long startOf(int part) {
    return starts[part];
  }

  @Override
  public int read(ByteBuffer target) throws IOException {
    if (position >= size()) {
      return -1;
    }
    int index = LongList.floorIndex(starts, position);
    // Android 8 has limit(int) on Buffer only.
    java.nio.Buffer window = target;
    int limit = window.limit();
    window.limit(
        window.position() + (int) Math.min(window.remaining(), starts[index + 1] - position));
    try {
      int count = parts.get(index).read(position - starts[index], target);
      position += Math.max(0, count);
      return count;
    } finally {
      window.limit(limit);
    }
  }

  @Override
  public int write(ByteBuffer source) {
    throw new NonWritableChannelException();
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public SeekableByteChannel position(long position) {
    this.position = position;
    return this;
  }

  @Override
  public long size() {
    return starts[starts.length - 1];
  }

  @Override
  public SeekableByteChannel truncate(long size) {
    throw new NonWritableChannelException();
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  @Override
  public void close() {
    open = false;
  }
}

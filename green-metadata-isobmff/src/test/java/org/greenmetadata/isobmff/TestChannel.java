package org.greenmetadata.isobmff;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * A file channel for tests. It counts the bytes read, returns short reads, and keeps the file
 * sparse where zeros are written.
 */
final class TestChannel implements SeekableByteChannel {
  private static final ByteBuffer ZEROS = ByteBuffer.allocate(1 << 20);

  long bytesRead;
  private final FileChannel file;

  TestChannel(Path path) throws IOException {
    file =
        FileChannel.open(
            path,
            StandardOpenOption.CREATE,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.SPARSE);
  }

  @Override
  public int read(ByteBuffer target) throws IOException {
    int count = file.read(target.slice(target.position(), Math.min(7, target.remaining())));
    target.position(target.position() + Math.max(0, count));
    bytesRead += count;
    return count;
  }

  @Override
  public int write(ByteBuffer source) throws IOException {
    int length = source.remaining();
    if (length > ZEROS.limit() || !source.equals(ZEROS.slice(0, length))) {
      return file.write(source);
    }
    source.position(source.limit());
    file.position(file.position() + length);
    return length;
  }

  @Override
  public long position() throws IOException {
    return file.position();
  }

  @Override
  public SeekableByteChannel position(long position) throws IOException {
    file.position(position);
    return this;
  }

  @Override
  public long size() throws IOException {
    return file.size();
  }

  @Override
  public SeekableByteChannel truncate(long size) {
    throw new UnsupportedOperationException();
  }

  @Override
  public boolean isOpen() {
    return file.isOpen();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}

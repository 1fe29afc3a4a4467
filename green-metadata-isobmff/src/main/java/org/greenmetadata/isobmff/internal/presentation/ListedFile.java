package org.greenmetadata.isobmff.internal.presentation;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A file that an HLS playlist or a DASH manifest lists, on disk or on a server. Two objects for the
 * same file are equal, and {@code toString} gives the file's name for messages. For a file on a
 * server, any method may send a request.
 */
public interface ListedFile {
  boolean exists() throws IOException;

  /** Returns the file's size in bytes. */
  long size() throws IOException;

  /** Reads some bytes from an offset, and returns how many, or -1 at the file's end. */
  int read(long offset, ByteBuffer target) throws IOException;

  /** A listed file on this machine's disk. */
  record OnDisk(Path path) implements ListedFile {
    @Override
    public boolean exists() {
      return Files.isRegularFile(path);
    }

    @Override
    public long size() throws IOException {
      return Files.size(path);
    }

    /** Opens the file for each read, since a film has too many segments to keep open. */
    @Override
    public int read(long offset, ByteBuffer target) throws IOException {
      try (FileChannel channel = FileChannel.open(path)) {
        return channel.read(target, offset);
      }
    }

    @Override
    public String toString() {
      return path.toString();
    }
  }
}

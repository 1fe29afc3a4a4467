package org.greenmetadata.client.internal;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import org.greenmetadata.client.internal.Downloader.Document;
import org.greenmetadata.internal.Limits;

/** A file on disk or on a server, so that one look-up serves both. */
public interface StoredFile {
  /**
   * Returns the bytes from {@code start} up to {@code end}, or up to the file's end before that.
   */
  byte[] read(long start, long end) throws IOException;

  /** Returns the whole of a playlist, a manifest or a metadata file. */
  Document whole() throws IOException;

  /** Returns a new channel with its own position, which the caller closes. */
  SeekableByteChannel channel() throws IOException;

  /** Announces that a range is about to be read, so that a server can be asked for it at once. */
  default void prefetch(long start, long end) throws IOException {}

  /** Returns as much of the file's start as tells its format. */
  default byte[] head() throws IOException {
    return read(0, Limits.HEAD_BYTES);
  }
}

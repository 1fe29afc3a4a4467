package org.greenmetadata.toolkit.internal.download;

import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import org.greenmetadata.client.internal.Addresses;
import org.greenmetadata.client.internal.RemoteFile;
import org.greenmetadata.isobmff.internal.presentation.ListedFile;

/** A file at an http or https address, which is downloaded as far as it is read. */
public record ServerFile(Downloads downloads, URI address) implements ListedFile {
  /**
   * Returns the file in the form that the client module's readers take. Each read fetches only the
   * bytes that it asks for.
   */
  public RemoteFile stored() {
    return downloads.storage().open(address);
  }

  /** Returns a channel for reading the file in order, whose requests grow as it goes. */
  public SeekableByteChannel channel() throws IOException {
    RemoteFile file = stored();
    file.setReadsAhead(true);
    return file.channel();
  }

  @Override
  public boolean exists() throws IOException {
    return downloads.storage().exists(address);
  }

  @Override
  public long size() throws IOException {
    return stored().size();
  }

  @Override
  public int read(long offset, ByteBuffer target) throws IOException {
    try (SeekableByteChannel channel = channel()) {
      return channel.position(offset).read(target);
    }
  }

  /** Returns the address without its user and query, which may hold a token. */
  @Override
  public String toString() {
    return Addresses.name(address);
  }
}

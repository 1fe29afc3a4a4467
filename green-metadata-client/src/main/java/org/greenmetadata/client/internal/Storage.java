package org.greenmetadata.client.internal;

import java.io.IOException;
import java.net.URI;
import java.util.List;

/** Where one video's files are: on disk or on servers, but never both. */
public interface Storage extends AutoCloseable {
  /** Returns a file. If it is missing, the first read throws. */
  StoredFile open(URI address) throws IOException;

  /** Returns whether a file exists at a guessed address. A forbidden file counts as missing. */
  boolean exists(URI address) throws IOException;

  /** Returns the playlists that may be the master of a media playlist, the likeliest first. */
  List<URI> possibleMasters(URI mediaPlaylist) throws IOException;

  /** Returns whether reading costs requests, so that no media should be read. */
  boolean isRemote();

  /** Returns what a message calls a file: its path, or its address without any token. */
  String name(URI address);

  @Override
  default void close() {}
}

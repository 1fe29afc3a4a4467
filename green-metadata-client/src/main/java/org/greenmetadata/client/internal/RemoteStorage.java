package org.greenmetadata.client.internal;

import java.io.IOException;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.greenmetadata.client.internal.DownloadException.Kind;

/** Files that a {@link Downloader} fetches, each part of each file at most once. */
public final class RemoteStorage implements Storage {
  private final Downloader downloader;
  private final Supplier<BlockStore> stores;
  private final Map<URI, RemoteFile> files = new HashMap<>();

  /** Keeps the files in memory. */
  public RemoteStorage(Downloader downloader) {
    this(downloader, BlockStore::inMemory);
  }

  /** Keeps each file in a new store from the supplier. */
  public RemoteStorage(Downloader downloader, Supplier<BlockStore> stores) {
    this.downloader = downloader;
    this.stores = stores;
  }

  @Override
  public RemoteFile open(URI address) {
    RemoteFile file = files.computeIfAbsent(address, key -> downloader.open(key, stores.get()));
    // Reading ahead would fetch the media that lies between the boxes that are wanted.
    file.setReadsAhead(false);
    return file;
  }

  @Override
  public boolean exists(URI address) throws IOException {
    try {
      open(address).head();
      return true;
    } catch (DownloadException e) {
      if (e.kind() == Kind.MISSING || e.kind() == Kind.FORBIDDEN) {
        return false;
      }
      throw e;
    }
  }

  /**
   * Guesses the master playlist's address, because a server's folders cannot be listed. This
   * project writes {@code NAME.master.m3u8}, and most packagers write {@code master.m3u8}.
   */
  @Override
  public List<URI> possibleMasters(URI mediaPlaylist) {
    String path = String.valueOf(mediaPlaylist.getRawPath());
    return !path.endsWith(".m3u8")
        ? List.of()
        : List.of(
            Addresses.withPath(mediaPlaylist, path.replaceFirst("\\.m3u8$", ".master.m3u8")),
            Addresses.withPath(mediaPlaylist, path.replaceFirst("[^/]*$", "master.m3u8")));
  }

  @Override
  public boolean isRemote() {
    return true;
  }

  @Override
  public String name(URI address) {
    return Addresses.name(address);
  }

  @Override
  public void close() {
    files.values().forEach(RemoteFile::close);
  }
}

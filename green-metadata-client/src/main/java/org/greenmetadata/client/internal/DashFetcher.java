package org.greenmetadata.client.internal;

import java.io.IOException;
import java.net.URI;
import java.util.Optional;
import org.greenmetadata.client.internal.Downloader.Document;
import org.greenmetadata.isobmff.dash.DashReader;

/** Gives a {@link DashReader} the files of a manifest that is already fetched. */
public final class DashFetcher implements DashReader.Fetcher {
  private final Storage storage;
  private final Document manifest;

  public DashFetcher(Storage storage, Document manifest) {
    this.storage = storage;
    this.manifest = manifest;
  }

  /** Opens a reader that refuses a local file in a server's manifest, and the reverse. */
  public static DashReader readerOf(Storage storage, Document manifest) throws IOException {
    return DashReader.open(manifest.address(), new DashFetcher(storage, manifest));
  }

  @Override
  public byte[] fetch(URI address) throws IOException {
    return address.equals(manifest.address()) ? manifest.bytes() : open(address).whole().bytes();
  }

  @Override
  public Optional<byte[]> fetchRange(URI address, long start, long end) throws IOException {
    return Optional.of(open(address).read(start, end));
  }

  private StoredFile open(URI address) throws IOException {
    Addresses.checkReference(manifest.address(), address);
    return storage.open(address);
  }
}

package org.greenmetadata.toolkit.internal.download;

import java.io.IOException;
import java.net.URI;
import java.util.Optional;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.client.internal.Addresses;
import org.greenmetadata.client.internal.DashFetcher;
import org.greenmetadata.client.internal.Downloader.Document;
import org.greenmetadata.isobmff.internal.dash.ManifestFiles;
import org.greenmetadata.isobmff.internal.presentation.ListedFile;

/** The files of a DASH manifest that came from a server. None of them can be a local file. */
public final class ServerManifestFiles implements ManifestFiles {
  private final Downloads downloads;
  private final URI manifest;
  private final DashFetcher tracks;

  public ServerManifestFiles(Downloads downloads, Document manifest) {
    this.downloads = downloads;
    this.manifest = manifest.address();
    this.tracks = new DashFetcher(downloads.storage(), manifest);
  }

  @Override
  public ListedFile fileAt(URI address) throws GreenMetadataException {
    Addresses.checkReference(manifest, address);
    return downloads.fileAt(address);
  }

  @Override
  public byte[] fetch(URI address) throws IOException {
    return tracks.fetch(address);
  }

  @Override
  public Optional<byte[]> fetchRange(URI address, long start, long end) throws IOException {
    return tracks.fetchRange(address, start, end);
  }
}

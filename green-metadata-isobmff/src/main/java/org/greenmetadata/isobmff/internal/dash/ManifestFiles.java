package org.greenmetadata.isobmff.internal.dash;

import java.net.URI;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.isobmff.dash.DashReader;
import org.greenmetadata.isobmff.internal.presentation.ListedFile;

/**
 * The files that a DASH manifest's addresses name: all on disk, or all on servers. As a fetcher it
 * reads the metadata tracks into memory.
 */
public interface ManifestFiles extends DashReader.Fetcher {
  /**
   * Returns the media segment's file at an address, without reading it.
   *
   * @throws GreenMetadataException if this manifest may not name the address
   */
  ListedFile fileAt(URI address) throws GreenMetadataException;
}

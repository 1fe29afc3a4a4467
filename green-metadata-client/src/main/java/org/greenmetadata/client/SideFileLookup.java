package org.greenmetadata.client;

import java.io.IOException;
import java.net.URI;
import java.util.Optional;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.client.VideoMetadata.Location;
import org.greenmetadata.client.internal.SideFiles;
import org.greenmetadata.client.internal.Storage;
import org.greenmetadata.client.internal.hls.HlsTrack;

/** Looks for files beside the given address: a video's side file, or a media playlist's master. */
final class SideFileLookup {
  Optional<VideoMetadata> metadataOf(Storage storage, URI video, ClientOptions options)
      throws IOException {
    Optional<URI> address = SideFiles.find(storage, video, options.json != null);
    if (!address.isPresent()) {
      return Optional.empty();
    }
    try {
      Timeline timeline = options.parseSideFile(storage.open(address.get()).whole().bytes());
      return Optional.of(new VideoMetadata(Location.SIDE_FILE, timeline));
    } catch (GreenMetadataException e) {
      String name = storage.name(address.get()).replaceFirst(".*[/\\\\]", "");
      throw new GreenMetadataException(name + ": " + e.getMessage());
    }
  }

  Optional<HlsTrack> trackOf(Storage storage, URI mediaPlaylist) throws IOException {
    return HlsTrack.ofMediaPlaylist(storage, mediaPlaylist);
  }
}

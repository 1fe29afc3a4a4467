package org.greenmetadata.client;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import org.greenmetadata.client.Lookup.Outcome;
import org.greenmetadata.client.VideoMetadata.Location;
import org.greenmetadata.client.internal.DownloadException;
import org.greenmetadata.client.internal.DownloadException.Kind;
import org.greenmetadata.client.internal.Downloader;
import org.greenmetadata.client.internal.Downloader.Document;
import org.greenmetadata.client.internal.RemoteStorage;
import org.greenmetadata.client.internal.Storage;
import org.greenmetadata.client.internal.StoredFile;
import org.greenmetadata.internal.Carriage;
import org.greenmetadata.internal.Text;
import org.greenmetadata.ts.TsFile;
import org.jspecify.annotations.Nullable;

/**
 * One search for a video's metadata. It tries the video itself, then a side file next to the video,
 * and then the backlight service.
 */
final class VideoSearch implements AutoCloseable {
  private final ClientOptions options;
  private final URI video;
  private final Downloader downloader;
  private final Storage storage;
  private final @Nullable DiskAccess disk;

  /** Prepares a search. If {@code disk} is null, the video is read through the {@link Fetcher}. */
  VideoSearch(ClientOptions options, URI video, @Nullable DiskAccess disk) {
    this.disk = disk;
    this.options = options;
    this.video = video;
    downloader = options.downloaderFor(video);
    storage = disk != null ? disk.storage() : new RemoteStorage(downloader);
  }

  Lookup find() throws IOException {
    StoredFile file = storage.open(video);
    byte[] head = isNamedAsManifest() ? file.whole().bytes() : file.head();
    Carriage carriage = Carriage.of(head, TsFile::recognizes);
    String text = carriage == Carriage.NONE ? Text.decode(head).trim() : "";
    if (text.startsWith("#EXTM3U")) {
      return HlsLookup.find(storage, file.whole(), options);
    }
    if (text.startsWith("<") && text.contains("MPD")) {
      return DashLookup.find(storage, file.whole(), options);
    }
    if (text.startsWith("<")) {
      return Lookup.none(Outcome.NO_METADATA, "it is a web page, not a video");
    }
    Lookup embedded = readEmbedded(file, carriage);
    if (embedded.outcome() == Outcome.FOUND) {
      return embedded;
    }
    Optional<VideoMetadata> beside = sideFile();
    if (beside.isPresent()) {
      return Lookup.found(beside.get());
    }
    return options.service == null ? embedded : options.service.find(downloader, video, options);
  }

  /**
   * Reads the address as a file that holds only metadata. The address may be the backlight
   * service's, so this waits as long as an analysis may take.
   */
  Lookup readAsSideFile() throws IOException {
    Document file =
        storage.isRemote()
            ? downloader
                .waitingUpTo(Duration.ofMinutes(ServiceLookup.LONGEST_ANALYSIS_MINUTES))
                .get(video)
            : storage.open(video).whole();
    return Lookup.found(new VideoMetadata(Location.SIDE_FILE, options.parseSideFile(file.bytes())));
  }

  @Override
  public void close() {
    storage.close();
  }

  /** The content decides what a file is, but this guess saves a request and allows compression. */
  private boolean isNamedAsManifest() {
    String path = String.valueOf(video.getRawPath()).toLowerCase(Locale.ROOT);
    return storage.isRemote() && (path.endsWith(".m3u8") || path.endsWith(".mpd"));
  }

  private Lookup readEmbedded(StoredFile file, Carriage carriage) throws IOException {
    if (carriage == Carriage.TS && disk == null) {
      return Lookup.none(
          Outcome.IN_STREAM, "a transport stream's metadata cannot be fetched without its media");
    }
    Optional<VideoMetadata> metadata = Optional.empty();
    if (carriage == Carriage.TS && disk != null) {
      metadata = disk.readTransportStream(file, options.timestampAlignment != null);
    } else if (carriage == Carriage.MP4) {
      try (Mp4Lookup mp4 = new Mp4Lookup(file)) {
        // A side file takes two requests, and a fragmented track takes one for each fragment.
        metadata = storage.isRemote() && mp4.hasFragmentedTrack() ? sideFile() : metadata;
        metadata = metadata.isPresent() ? metadata : mp4.read();
      } catch (DownloadException e) {
        if (e.kind() != Kind.PERMANENT) {
          throw e;
        }
        // A server that cannot send ranges can still send a side file.
        return Lookup.none(Outcome.UNREADABLE, String.valueOf(e.getMessage()));
      }
    }
    return metadata
        .map(Lookup::found)
        .orElse(Lookup.none(Outcome.NO_METADATA, "it has no Green Metadata"));
  }

  private Optional<VideoMetadata> sideFile() throws IOException {
    return options.sideFileLookup == null
        ? Optional.empty()
        : options.sideFileLookup.metadataOf(storage, video, options);
  }
}

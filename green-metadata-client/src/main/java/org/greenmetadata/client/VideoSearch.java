package org.greenmetadata.client;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.client.Lookup.Outcome;
import org.greenmetadata.client.VideoMetadata.Location;
import org.greenmetadata.client.internal.Addresses;
import org.greenmetadata.client.internal.DiskStorage;
import org.greenmetadata.client.internal.DownloadException;
import org.greenmetadata.client.internal.DownloadException.Kind;
import org.greenmetadata.client.internal.Downloader;
import org.greenmetadata.client.internal.Downloader.Document;
import org.greenmetadata.client.internal.RemoteStorage;
import org.greenmetadata.client.internal.SideFiles;
import org.greenmetadata.client.internal.Storage;
import org.greenmetadata.client.internal.StoredFile;
import org.greenmetadata.internal.Carriage;
import org.greenmetadata.internal.Text;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.ts.TsFile;

/** One look-up: it tries the video itself, then a file beside it, and then the service. */
final class VideoSearch implements AutoCloseable {
  /** The service may first have to analyse a long film, after others that are in its queue. */
  private static final Duration LONGEST_ANALYSIS = Duration.ofHours(1);

  private final ClientOptions options;
  private final URI video;
  private final Downloader downloader;
  private final Storage storage;

  VideoSearch(ClientOptions options, URI video, boolean isOnDisk) {
    this.options = options;
    this.video = video;
    downloader = options.downloaderFor(video);
    storage = isOnDisk ? new DiskStorage() : new RemoteStorage(downloader);
  }

  Lookup find() throws IOException {
    StoredFile file = storage.open(video);
    byte[] head = isNamedAsManifest() ? file.whole().bytes() : file.head();
    Carriage carriage = Carriage.of(head, TsFile::recognizes);
    String text = carriage == Carriage.NONE ? Text.decode(head).trim() : "";
    if (text.startsWith("#EXTM3U")) {
      return new HlsLookup(storage, options.clock()).find(file.whole(), options.looksBeside());
    }
    if (text.startsWith("<") && text.contains("MPD")) {
      return DashLookup.find(storage, file.whole(), options);
    }
    if (text.startsWith("<")) {
      return Lookup.none(Outcome.NO_METADATA, "it is a web page, not a video");
    }
    Lookup inside = inside(file, carriage);
    if (inside.outcome() == Outcome.FOUND) {
      return inside;
    }
    Optional<VideoMetadata> beside = sideFile();
    return beside.isPresent() ? Lookup.found(beside.get()) : askService().orElse(inside);
  }

  /** Reads the address as a file with metadata alone, for which the service may ask us to wait. */
  Lookup readAsSideFile() throws IOException {
    Document file =
        storage.isRemote()
            ? downloader.waitingUpTo(LONGEST_ANALYSIS).get(video)
            : storage.open(video).whole();
    return Lookup.found(new VideoMetadata(Location.SIDE_FILE, parse(file.bytes())));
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

  private Lookup inside(StoredFile file, Carriage carriage) throws IOException {
    if (carriage == Carriage.TS && storage.isRemote()) {
      return Lookup.none(
          Outcome.IN_STREAM, "a transport stream's metadata cannot be fetched without its media");
    }
    Optional<VideoMetadata> metadata = Optional.empty();
    if (carriage == Carriage.TS) {
      metadata = TsLookup.read(file, options.clock());
    } else if (carriage == Carriage.MP4) {
      try (Mp4Lookup mp4 = new Mp4Lookup(file)) {
        // A side file takes two requests, and a fragmented track takes one for each fragment.
        metadata = storage.isRemote() && mp4.hasFragmentedTrack() ? sideFile() : metadata;
        metadata = metadata.isPresent() ? metadata : mp4.read();
      } catch (DownloadException e) {
        if (e.kind() != Kind.LASTING) {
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
    Optional<URI> address =
        options.looksBeside()
            ? SideFiles.find(storage, video, options.json() != null)
            : Optional.empty();
    if (!address.isPresent()) {
      return Optional.empty();
    }
    try {
      Timeline timeline = parse(storage.open(address.get()).whole().bytes());
      return Optional.of(new VideoMetadata(Location.SIDE_FILE, timeline));
    } catch (GreenMetadataException e) {
      String name = storage.name(address.get()).replaceFirst(".*[/\\\\]", "");
      throw new GreenMetadataException(name + ": " + e.getMessage());
    }
  }

  private Optional<Lookup> askService() throws IOException {
    URI service = options.service();
    if (service == null) {
      return Optional.empty();
    }
    // The service knows a file in its media folder by its name, and any other by its address.
    String name =
        Addresses.isHttp(video)
            ? Addresses.withoutCredentials(video).toASCIIString()
            : String.valueOf(video.getPath()).replaceFirst(".*/", "");
    String query = service.getRawQuery() == null ? "?" : "&";
    URI route =
        Addresses.withPath(service, service.getRawPath().replaceFirst("/*$", "/v1/metadata"));
    @SuppressWarnings("JdkObsolete") // Android 8 takes a charset only by its name.
    URI request = URI.create(route + query + "video=" + URLEncoder.encode(name, "UTF-8"));
    try {
      Timeline timeline = parse(downloader.waitingUpTo(LONGEST_ANALYSIS).get(request).bytes());
      return Optional.of(Lookup.found(new VideoMetadata(Location.SERVICE, timeline)));
    } catch (DownloadException e) {
      return Optional.of(
          switch (e.kind()) {
            case MISSING -> Lookup.none(Outcome.NO_METADATA, "the service does not have the video");
            case FORBIDDEN ->
                Lookup.none(Outcome.UNREADABLE, "the service does not allow the video's origin");
            default -> Lookup.none(Outcome.UNREADABLE, "the service at " + e.getMessage());
          });
    } catch (GreenMetadataException e) {
      throw new GreenMetadataException("the service's answer: " + e.getMessage());
    }
  }

  private Timeline parse(byte[] sideFile) throws IOException {
    MetadataClient.JsonReader json = options.json();
    if (!Carriage.isMp4(sideFile)) {
      if (json == null) {
        throw new GreenMetadataException("the side file is not an MP4 file");
      }
      return json.read(new ByteArrayInputStream(sideFile));
    }
    try (Mp4File file = Mp4File.open(sideFile)) {
      return file.read()
          .orElseThrow(() -> new GreenMetadataException("the side file has no Green Metadata"));
    }
  }
}

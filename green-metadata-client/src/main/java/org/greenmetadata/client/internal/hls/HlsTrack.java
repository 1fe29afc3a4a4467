package org.greenmetadata.client.internal.hls;

import java.io.IOException;
import java.net.URI;
import java.nio.file.NoSuchFileException;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.client.internal.Addresses;
import org.greenmetadata.client.internal.Downloader.Document;
import org.greenmetadata.client.internal.Storage;
import org.greenmetadata.isobmff.Mp4File;

/**
 * The MP4 file with the metadata of an HLS presentation, which a session data tag in the master
 * playlist names.
 *
 * @param masterAddress where the master playlist is, after redirects
 * @param address where the file is
 */
public record HlsTrack(URI masterAddress, Playlist master, URI address) {
  public static final String DATA_ID = "org.greenmetadata.track";

  /** Returns whether a line of a master playlist is the tag that names the track. */
  public static boolean isNamedBy(String line) {
    return line.contains(DATA_ID)
        && Playlist.tagOf(line).equals("#EXT-X-SESSION-DATA")
        && Attributes.get(line, "DATA-ID").equals(DATA_ID);
  }

  /** Returns the track that a master playlist names, if it names one. */
  public static Optional<HlsTrack> ofMaster(URI address, Playlist master)
      throws GreenMetadataException {
    for (String line : master.lines) {
      if (isNamedBy(line)) {
        String reference = master.expand(Attributes.get(line, "VALUE"));
        return Optional.of(new HlsTrack(address, master, Addresses.resolve(address, reference)));
      }
    }
    return Optional.empty();
  }

  /** A media playlist cannot name a track, so this looks nearby for a master that lists it. */
  public static Optional<HlsTrack> ofMediaPlaylist(Storage storage, URI address)
      throws IOException {
    for (URI candidate : storage.possibleMasters(address)) {
      Document document;
      Playlist master;
      try {
        if (!storage.exists(candidate)) {
          continue;
        }
        document = storage.open(candidate).whole();
        master = parse(document, Map.of());
      } catch (GreenMetadataException notAPlaylist) {
        // A damaged neighbour says nothing about the playlist that was asked for.
        continue;
      }
      Optional<HlsTrack> track =
          lists(storage, document.address(), master, address)
              ? ofMaster(document.address(), master)
              : Optional.empty();
      if (track.isPresent()) {
        return track;
      }
    }
    return Optional.empty();
  }

  /** Parses a playlist that may import its master's variables. */
  public static Playlist parse(Document playlist, Map<String, String> inherited)
      throws GreenMetadataException {
    return new Playlist(playlist.bytes(), inherited, playlist.address().getRawQuery());
  }

  /** Reads the track, whose time starts with the first picture of the earliest rendition. */
  public Timeline read(Storage storage) throws IOException {
    try (Mp4File file = Mp4File.open(storage.open(address).whole().bytes())) {
      return file.read().orElseThrow(() -> new GreenMetadataException("it has no Green Metadata"));
    } catch (NoSuchFileException e) {
      throw new GreenMetadataException("its track " + storage.name(address) + " is missing");
    } catch (GreenMetadataException e) {
      throw new GreenMetadataException(
          "its track " + storage.name(address) + ": " + e.getMessage());
    }
  }

  private static boolean lists(Storage storage, URI masterAddress, Playlist master, URI media) {
    for (Playlist.Reference reference : master.references) {
      try {
        // Names leave out the query, which may hold another token each time.
        URI listed = Addresses.resolve(masterAddress, reference.address());
        if (Objects.equals(storage.name(listed), storage.name(media))) {
          return true;
        }
      } catch (GreenMetadataException elsewhere) {
        // A reference that cannot be followed is not the playlist that was opened.
      }
    }
    return false;
  }
}

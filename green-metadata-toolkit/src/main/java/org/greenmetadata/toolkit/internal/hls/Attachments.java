package org.greenmetadata.toolkit.internal.hls;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.client.internal.hls.Playlist;
import org.greenmetadata.internal.Carriage;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.internal.Text;

/**
 * The files that an HLS presentation names beside its renditions' segments: keys, session data,
 * interstitials (adverts that a date range names), and whatever those name in turn. They get no
 * metadata, but a copy of the presentation needs them.
 */
final class Attachments {
  /** The named files that exist, playlists included. */
  final Set<Path> files = new LinkedHashSet<>();

  /** Those of the files that are playlists, such as an interstitial's. */
  final List<PlaylistFile> playlists = new ArrayList<>();

  /** The files that interstitials name, also those that are missing. */
  final Set<Path> ofInterstitials = new LinkedHashSet<>();

  /** A sentence for each playlist or asset list that cannot be read. */
  final List<String> faults = new ArrayList<>();

  private final Set<Path> seen = new HashSet<>();

  /** Follows the references of the presentation's own playlists. */
  Attachments(Collection<PlaylistFile> own) throws IOException {
    own.forEach(playlist -> seen.add(playlist.path()));
    for (PlaylistFile playlist : own) {
      addReferences(playlist, false);
    }
    // Following one playlist may add more to the list, so an iterator would fail.
    for (int i = 0; i < playlists.size(); i++) {
      PlaylistFile playlist = playlists.get(i);
      addReferences(playlist, true);
      for (Playlist.Resource resource : playlist.resources()) {
        add(playlist.find(resource.address()), true);
      }
    }
  }

  private void addReferences(PlaylistFile playlist, boolean inInterstitial) throws IOException {
    for (Playlist.Reference reference : playlist.playlist().references) {
      boolean interstitial = inInterstitial || reference.tag().equals("#EXT-X-DATERANGE");
      Optional<Path> file = playlist.find(reference.address());
      boolean isKey = reference.tag().endsWith("-KEY");
      if (add(file, interstitial && !isKey) && !isKey) {
        follow(file.orElseThrow(), playlist.playlist().variables, interstitial);
      }
    }
  }

  /** Notes a named file, and returns whether it exists and has not been seen before. */
  private boolean add(Optional<Path> file, boolean interstitial) {
    if (file.isEmpty() || !seen.add(file.get())) {
      return false;
    }
    if (interstitial) {
      ofInterstitials.add(file.get());
    }
    return Files.isRegularFile(file.get()) && files.add(file.get());
  }

  /** Adds the files that a file names, if it is a playlist or an interstitial's JSON asset list. */
  private void follow(Path file, Map<String, String> variables, boolean mayBeAssetList)
      throws IOException {
    String start = Text.decode(Carriage.head(file)).stripLeading();
    try {
      if (start.startsWith("#EXTM3U")) {
        if (playlists.size() == Limits.MAX_PLAYLISTS) {
          throw new GreenMetadataException(
              "there are more than " + Limits.MAX_PLAYLISTS + " such playlists");
        }
        playlists.add(PlaylistFile.read(file, variables));
      } else if (mayBeAssetList && start.startsWith("{")) {
        for (String address : assetsOf(file)) {
          Optional<Path> asset = PlaylistFile.find(file, address);
          if (add(asset, true)) {
            follow(asset.orElseThrow(), Map.of(), false);
          }
        }
      }
    } catch (GreenMetadataException e) {
      faults.add("the files that " + file + " names are not copied: " + e.getMessage());
    }
  }

  /** Returns the {@code URI} of each entry in an asset list's {@code ASSETS}. */
  private static List<String> assetsOf(Path assetList) throws IOException {
    List<String> addresses = new ArrayList<>();
    try (JsonParser json = new JsonFactory().createParser(Text.decode(Text.readBytes(assetList)))) {
      for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
        if (token == JsonToken.VALUE_STRING
            && json.getParsingContext().pathAsPointer().toString().matches("/ASSETS/\\d+/URI")) {
          addresses.add(json.getText());
        }
      }
    } catch (JsonProcessingException e) {
      throw new GreenMetadataException("it is not valid JSON");
    }
    return addresses;
  }
}

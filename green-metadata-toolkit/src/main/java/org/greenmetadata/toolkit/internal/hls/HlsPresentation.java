package org.greenmetadata.toolkit.internal.hls;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.internal.Text;

/** A playlist on disk with all that it lists. */
public final class HlsPresentation {
  static final String TRACK_ID = "org.greenmetadata.track";

  final PlaylistFile top;
  final Map<Path, PlaylistFile> playlists = new LinkedHashMap<>();
  private final Map<Path, Rendition> renditions = new LinkedHashMap<>();

  public HlsPresentation(Path path) throws IOException {
    top = PlaylistFile.read(path, Map.of());
    playlists.put(top.path(), top);
    if (!top.playlist().isMaster() && !top.playlist().keyFramesOnly) {
      Rendition.of(top, String.valueOf(path.getFileName()), "")
          .ifPresent(video -> renditions.put(top.path(), video));
    }
    for (Playlist.Reference reference :
        top.playlist().isMaster() ? top.playlist().references : List.<Playlist.Reference>of()) {
      try {
        add(reference);
      } catch (GreenMetadataException e) {
        throw new GreenMetadataException(Text.quote(reference.address()) + ": " + e.getMessage());
      }
    }
    if (renditions.isEmpty()) {
      throw new GreenMetadataException(
          playlists.values().stream().anyMatch(file -> file.playlist().keyFramesOnly)
              ? "it has only I-frames, and no rendition to watch"
              : "there is no video in it");
    }
  }

  /** Returns the files that an HLS playlist lists itself; none for any other file. */
  public static Set<Path> listedBy(Path path) {
    try {
      PlaylistFile file = PlaylistFile.read(path, Map.of());
      Set<Path> listed = new HashSet<>();
      // A list of songs or films has the same start, but none of these tags.
      if (file.playlist().lines.stream().anyMatch(line -> line.startsWith("#EXT-X-"))) {
        for (Playlist.Resource resource : file.resources()) {
          file.find(resource.address()).ifPresent(listed::add);
        }
        for (Playlist.Reference reference : file.playlist().references) {
          file.find(reference.address()).ifPresent(listed::add);
        }
      }
      return listed;
    } catch (IOException notHls) {
      return Set.of();
    }
  }

  public List<Rendition> renditions() {
    return List.copyOf(renditions.values());
  }

  public boolean isMaster() {
    return top.playlist().isMaster();
  }

  static boolean namesTrack(String line) {
    return Playlist.tagOf(line).equals("#EXT-X-SESSION-DATA")
        && Attributes.get(line, "DATA-ID").equals(TRACK_ID);
  }

  private void add(Playlist.Reference reference) throws IOException {
    String tag = top.playlist().lines.get(reference.line());
    boolean mayBeVideo =
        reference.tag().equals("#EXT-X-STREAM-INF")
            || (reference.tag().equals("#EXT-X-MEDIA")
                && Attributes.get(tag, "TYPE").equals("VIDEO"));
    Path path =
        mayBeVideo ? top.require(reference.address()) : top.find(reference.address()).orElse(null);
    if (path == null
        || !(reference.tag().endsWith("STREAM-INF") || reference.tag().equals("#EXT-X-MEDIA"))) {
      return;
    }
    if (playlists.size() > Limits.MAX_PLAYLISTS) {
      throw new GreenMetadataException(
          "a master may list at most " + Limits.MAX_PLAYLISTS + " playlists");
    }
    if (!playlists.containsKey(path)) {
      playlists.put(path, PlaylistFile.read(path, top.playlist().variables));
    }
    PlaylistFile file = Objects.requireNonNull(playlists.get(path));
    if (file.playlist().isMaster()) {
      throw new GreenMetadataException("a master playlist cannot list another");
    }
    if (mayBeVideo && !file.playlist().keyFramesOnly && !renditions.containsKey(path)) {
      Rendition.of(file, reference.address(), tag).ifPresent(video -> renditions.put(path, video));
    }
  }
}

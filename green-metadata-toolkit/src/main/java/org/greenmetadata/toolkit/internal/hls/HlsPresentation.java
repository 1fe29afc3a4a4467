package org.greenmetadata.toolkit.internal.hls;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.client.internal.hls.Attributes;
import org.greenmetadata.client.internal.hls.Playlist;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.internal.Text;
import org.greenmetadata.isobmff.internal.presentation.ListedFile;
import org.greenmetadata.isobmff.internal.presentation.MediaPresentation;
import org.jspecify.annotations.Nullable;

/**
 * An HLS playlist on disk with the playlists that it lists, read into the presentation model on
 * demand.
 */
public final class HlsPresentation {
  static final String TRACK_ID = "org.greenmetadata.track";

  final PlaylistFile top;
  final Map<ListedFile, PlaylistFile> playlists = new LinkedHashMap<>();
  private final Map<ListedFile, VideoPlaylist> videos = new LinkedHashMap<>();
  private @Nullable HlsLayout layout;

  /** Reads the playlists, and refuses missing or cut-off video segments. */
  public HlsPresentation(Path path) throws IOException {
    top = PlaylistFile.read(path, Map.of());
    playlists.put(top.location(), top);
    if (!top.playlist().isMaster() && !top.playlist().keyFramesOnly) {
      VideoPlaylist.of(top, String.valueOf(path.getFileName()), 0, "")
          .ifPresent(video -> videos.put(top.location(), video));
    }
    for (Playlist.Reference reference :
        top.playlist().isMaster() ? top.playlist().references : List.<Playlist.Reference>of()) {
      try {
        add(reference);
      } catch (GreenMetadataException e) {
        throw new GreenMetadataException(Text.quote(reference.address()) + ": " + e.getMessage());
      }
    }
    if (videos.isEmpty()) {
      throw new GreenMetadataException(
          playlists.values().stream().anyMatch(file -> file.playlist().keyFramesOnly)
              ? "it has only I-frames, and no rendition to watch"
              : "there is no video in it");
    }
  }

  /**
   * Returns the files that an HLS playlist lists itself, and none for any other file. Of a damaged
   * playlist it returns the files on the lines that are no tags.
   */
  public static Set<Path> listedBy(Path path) {
    Set<Path> listed = new HashSet<>();
    try {
      byte[] bytes = Files.isRegularFile(path) ? Text.readBytes(path) : new byte[0];
      // A list of songs or films has the same start, but none of these tags.
      if (Text.decode(bytes).contains("#EXT-X-")) {
        for (String address : addressesIn(bytes)) {
          PlaylistFile.find(path.toAbsolutePath().normalize(), address).ifPresent(listed::add);
        }
      }
    } catch (IOException unreadable) {
      // The caller only asks about a neighbour of its input. A job on this file reports the cause.
    }
    return listed;
  }

  /** Returns the media playlists with video, in the master's order. */
  public List<VideoPlaylist> videos() {
    return List.copyOf(videos.values());
  }

  /** Returns the model, for which it reads the timestamps of all clear video segments. */
  public MediaPresentation media() throws IOException {
    return layout().media;
  }

  /** Returns every file on disk that belongs to the presentation. Some may be missing. */
  public Set<Path> namedFiles() throws IOException {
    Set<Path> files = new HashSet<>();
    for (PlaylistFile playlist : playlists.values()) {
      files.add(playlist.path());
      for (Playlist.Segment segment : playlist.playlist().segments) {
        playlist.find(segment.resource().address()).ifPresent(files::add);
        if (segment.map() != null) {
          playlist.find(segment.map().address()).ifPresent(files::add);
        }
      }
    }
    files.addAll(new Attachments(playlists.values()).files);
    files.addAll(HlsMetadata.trackFiles(this));
    return files;
  }

  HlsLayout layout() throws IOException {
    if (layout == null) {
      layout = new HlsLayout(videos());
    }
    return layout;
  }

  private static List<String> addressesIn(byte[] bytes) {
    try {
      Playlist playlist = new Playlist(bytes, Map.of());
      return Stream.concat(
              playlist.segments.stream().map(segment -> segment.resource().address()),
              playlist.references.stream().map(Playlist.Reference::address))
          .toList();
    } catch (GreenMetadataException damaged) {
      return Text.decode(bytes)
          .lines()
          .map(String::strip)
          .filter(line -> !line.isEmpty() && !line.startsWith("#"))
          .toList();
    }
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
    ListedFile path =
        mayBeVideo
            ? top.require(reference.address())
            : top.locate(reference.address()).orElse(null);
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
    if (mayBeVideo && !file.playlist().keyFramesOnly && !videos.containsKey(path)) {
      VideoPlaylist.of(file, reference.address(), videos.size(), tag)
          .ifPresent(video -> videos.put(path, video));
    }
  }
}

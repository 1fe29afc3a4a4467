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
import org.greenmetadata.client.internal.Addresses;
import org.greenmetadata.client.internal.hls.Attributes;
import org.greenmetadata.client.internal.hls.Playlist;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.internal.Text;
import org.greenmetadata.isobmff.internal.presentation.ListedFile;
import org.greenmetadata.isobmff.internal.presentation.MediaPresentation;
import org.greenmetadata.toolkit.internal.download.Downloads;
import org.greenmetadata.toolkit.internal.download.ServerFile;
import org.jspecify.annotations.Nullable;

/**
 * An HLS master or media playlist, on disk or on a server, with the playlists that it lists. On
 * demand it works out where the pictures of its videos lie in time, as a {@link MediaPresentation}.
 */
public final class HlsPresentation {

  /** The playlist that was opened: a master, or a media playlist on its own. */
  final PlaylistFile top;

  final Map<ListedFile, PlaylistFile> playlists = new LinkedHashMap<>();
  private final Map<ListedFile, VideoPlaylist> videos = new LinkedHashMap<>();
  private @Nullable HlsLayout layout;

  /** Reads the playlists. On disk it also refuses missing or cut-off video segments. */
  public HlsPresentation(PlaylistFile top) throws IOException {
    this.top = top;
    playlists.put(top.location(), top);
    if (!top.playlist().isMaster() && !top.playlist().keyFramesOnly) {
      VideoPlaylist.of(top, top.location().toString().replaceFirst(".*[/\\\\]", ""), 0, "")
          .ifPresent(video -> videos.put(top.location(), video));
    }
    for (Playlist.Reference reference :
        top.playlist().isMaster() ? top.playlist().references : List.<Playlist.Reference>of()) {
      try {
        add(reference);
      } catch (GreenMetadataException e) {
        throw new GreenMetadataException(
            Text.quote(Addresses.name(reference.address())) + ": " + e.getMessage());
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
   * Returns the files that an HLS playlist lists itself, and none for any other file. For a damaged
   * playlist it takes every line that is not a tag as a file name.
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
      // This file only lies beside the caller's inputs, so its fault must not fail the caller.
    }
    return listed;
  }

  /** Returns the media playlists with video, in the master's order. */
  public List<VideoPlaylist> videos() {
    return List.copyOf(videos.values());
  }

  /** Returns where the pictures lie in time, for which it reads all clear video segments. */
  public MediaPresentation media() throws IOException {
    return layout().media;
  }

  /** Returns every file that belongs to a presentation on disk. Some may be missing. */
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
    files.addAll(HlsMetadata.trackFiles(top));
    return files;
  }

  HlsLayout layout() throws IOException {
    if (layout == null) {
      if (top.location() instanceof ServerFile remote) {
        downloadClearVideos(remote.downloads());
      }
      layout = new HlsLayout(videos());
    }
    return layout;
  }

  private void downloadClearVideos(Downloads downloads) throws IOException {
    downloads.fetchSegments(
        videos.values().stream()
            .flatMap(video -> video.runs().stream())
            .filter(run -> !run.encrypted)
            .flatMap(run -> run.segments().ranges().stream())
            .toList());
    for (VideoPlaylist video : videos.values()) {
      video.checkSegments();
    }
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

  private void add(Playlist.Reference reference) throws IOException {
    String tag = top.playlist().lines.get(reference.line());
    boolean mayBeVideo =
        reference.tag().equals("#EXT-X-STREAM-INF")
            || (reference.tag().equals("#EXT-X-MEDIA")
                && Attributes.get(tag, "TYPE").equals("VIDEO"));
    if (!mayBeVideo && top.location() instanceof ServerFile) {
      // Only the writer needs the playlists of sound, subtitles and key frames.
      return;
    }
    ListedFile listed =
        mayBeVideo
            ? top.require(reference.address())
            : top.locate(reference.address()).orElse(null);
    if (listed == null
        || !(reference.tag().endsWith("STREAM-INF") || reference.tag().equals("#EXT-X-MEDIA"))) {
      return;
    }
    if (playlists.size() > Limits.MAX_PLAYLISTS && !playlists.containsKey(listed)) {
      throw new GreenMetadataException(
          "a master may list at most " + Limits.MAX_PLAYLISTS + " playlists");
    }
    if (!playlists.containsKey(listed)) {
      playlists.put(listed, PlaylistFile.read(listed, top.playlist().variables));
    }
    PlaylistFile file = Objects.requireNonNull(playlists.get(listed));
    if (file.playlist().isMaster()) {
      throw new GreenMetadataException("a master playlist cannot list another");
    }
    if (mayBeVideo && !file.playlist().keyFramesOnly && !videos.containsKey(listed)) {
      VideoPlaylist.of(file, Addresses.name(reference.address()), videos.size(), tag)
          .ifPresent(video -> videos.put(listed, video));
    }
  }
}

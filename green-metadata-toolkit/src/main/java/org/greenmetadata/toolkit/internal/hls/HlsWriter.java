package org.greenmetadata.toolkit.internal.hls;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.AtomicFile;
import org.greenmetadata.internal.Digests;
import org.greenmetadata.isobmff.Mp4File;
import org.jspecify.annotations.Nullable;

/** Writes a copy of a presentation with its metadata, under the same names in another folder. */
public final class HlsWriter {
  private final HlsPresentation presentation;
  private final Path root;
  private final Path folder;
  private final Set<Path> media = new LinkedHashSet<>();
  private final List<Path> created = new ArrayList<>();

  /** Refuses what cannot be written, before anything is decoded. */
  public HlsWriter(HlsPresentation presentation, Path folder) throws IOException {
    this.presentation = presentation;
    this.root = Objects.requireNonNull(presentation.top.path().getParent());
    this.folder = folder;
    for (PlaylistFile playlist : presentation.playlists.values()) {
      for (Playlist.Resource resource : playlist.resources()) {
        if (playlist.find(resource.address()).isPresent()) {
          media.add(playlist.span(resource).file());
        }
      }
      // Keys and the files of unknown tags come along if they are here.
      for (Playlist.Reference reference : playlist.playlist().references) {
        playlist
            .find(reference.address())
            .filter(file -> file.startsWith(root) && Files.isRegularFile(file))
            .ifPresent(media::add);
      }
    }
    media.removeAll(presentation.playlists.keySet());
    for (Path input : inputs()) {
      if (!input.startsWith(root)) {
        throw new GreenMetadataException(
            input + " is outside the playlist's folder, so it has no place in the output");
      }
      if (!realPath(Objects.requireNonNull(placeOf(input).toAbsolutePath().getParent()))
          .startsWith(realPath(folder.toAbsolutePath()))) {
        throw new GreenMetadataException(
            placeOf(input) + " lies behind a link that leads out of the output folder");
      }
    }
  }

  public List<Path> inputs() {
    return Stream.concat(media.stream(), presentation.playlists.keySet().stream()).toList();
  }

  /**
   * Returns the files that may be written, but for the track, whose name comes from its content.
   */
  public List<Path> outputs() throws IOException {
    return Stream.concat(inputs().stream().map(this::placeOf), Stream.of(entry()))
        .distinct()
        .toList();
  }

  /** Returns the playlist to give to players. */
  public Path entry() throws IOException {
    Path top = placeOf(presentation.top.path());
    return presentation.isMaster() || presentation.renditions().get(0).takesSections()
        ? top
        : top.resolveSibling(
            String.valueOf(top.getFileName()).replaceFirst("(\\.m3u8?)?$", ".master.m3u8"));
  }

  /**
   * Writes the playlists last, so that none names a file that is not there, and returns the number
   * of videos.
   */
  public int write(HlsAnalysis analysis, Consumer<String> warnings) throws IOException {
    warnOfWhatIsNotDimmed(analysis, warnings);
    makeFolder(folder);
    boolean done = false;
    try (FileChannel spool =
        FileChannel.open(
            folder.resolve(
                ".greenmeta-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".part"),
            StandardOpenOption.CREATE_NEW,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE)) {
      NewSegments segments = new NewSegments(presentation, spool);
      boolean needsTrack = false;
      for (Map.Entry<Rendition, Timeline> video : analysis.timelines.entrySet()) {
        if (video.getKey().takesSections()) {
          for (Run run : video.getKey().runs()) {
            segments.add(run, video.getValue(), analysis.starts.getOrDefault(run, run.start));
          }
        } else {
          needsTrack = true;
        }
      }
      for (Path file : media) {
        put(placeOf(file), out -> segments.copy(file, out));
      }
      if (needsTrack && analysis.drifts) {
        warnings.accept(
            "its segments do not last as long as the playlists say, so after a seek a player may be out of step with the track");
      }
      writePlaylists(
          new PlaylistEditor(presentation, segments),
          needsTrack ? writeTrack(analysis.track()) : null);
      done = true;
    } finally {
      for (int i = created.size() - 1; i >= 0 && !done; i--) {
        created.get(i).toFile().delete();
      }
    }
    return analysis.timelines.size();
  }

  private void warnOfWhatIsNotDimmed(HlsAnalysis analysis, Consumer<String> warnings)
      throws IOException {
    for (Rendition rendition : presentation.renditions()) {
      if (!analysis.timelines.containsKey(rendition)) {
        warnings.accept(rendition.name() + " is HDR and gets no metadata; players must not dim it");
      } else if (rendition.takesSections()
          && rendition.runs().stream().anyMatch(run -> run.repeated)) {
        warnings.accept(
            rendition.name()
                + " lists a segment more than once, "
                + (analysis.worstFrames().isPresent()
                    ? "so it is left undimmed up to the discontinuities around it"
                    : "which keeps the metadata of its first use and may flicker at the others"));
      }
    }
  }

  private String writeTrack(Timeline timeline) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Mp4File.writeMetadataOnly(timeline, Channels.newChannel(bytes));
    // Named by its content, so that a cache never pairs it with other segments.
    String name = "green-" + Digests.of(bytes.toByteArray()).substring(0, 8) + ".mp4";
    put(folder.resolve(name), bytes.toByteArray());
    return name;
  }

  private void writePlaylists(PlaylistEditor editor, @Nullable String track) throws IOException {
    List<PlaylistFile> topLast = new ArrayList<>(presentation.playlists.values());
    Collections.reverse(topLast);
    for (PlaylistFile playlist : topLast) {
      put(placeOf(playlist.path()), editor.edit(playlist, track));
    }
    if (track != null && !presentation.isMaster()) {
      put(entry(), editor.masterFor(presentation.top, track));
    }
  }

  private void put(Path file, byte[] bytes) throws IOException {
    put(file, out -> AtomicFile.writeFully(out, ByteBuffer.wrap(bytes)));
  }

  private void put(Path file, AtomicFile.Content content) throws IOException {
    makeFolder(file.toAbsolutePath().getParent());
    if (!Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
      created.add(file);
    }
    AtomicFile.write(file, content);
  }

  private void makeFolder(@Nullable Path path) throws IOException {
    if (path != null && !Files.isDirectory(path)) {
      makeFolder(path.toAbsolutePath().getParent());
      created.add(Files.createDirectory(path));
    }
  }

  private Path placeOf(Path input) {
    return folder.resolve(root.relativize(input));
  }

  private static Path realPath(Path path) throws IOException {
    Path parent = path.getParent();
    return Files.exists(path) || parent == null
        ? path.toRealPath()
        : realPath(parent).resolve(path.getFileName()).normalize();
  }
}

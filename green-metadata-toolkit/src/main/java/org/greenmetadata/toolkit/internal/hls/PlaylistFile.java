package org.greenmetadata.toolkit.internal.hls;

import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.client.internal.Addresses;
import org.greenmetadata.client.internal.DiskStorage;
import org.greenmetadata.client.internal.Downloader.Document;
import org.greenmetadata.client.internal.Storage;
import org.greenmetadata.client.internal.hls.HlsTrack;
import org.greenmetadata.client.internal.hls.Playlist;
import org.greenmetadata.internal.Text;
import org.greenmetadata.isobmff.internal.presentation.FileRange;
import org.greenmetadata.isobmff.internal.presentation.ListedFile;
import org.greenmetadata.toolkit.internal.download.ServerFile;

/** A parsed HLS playlist with its location, against which its addresses are resolved. */
public record PlaylistFile(ListedFile location, Playlist playlist) {

  static PlaylistFile read(Path path, Map<String, String> variables) throws IOException {
    if (!Files.isRegularFile(path)) {
      throw new GreenMetadataException("it is missing");
    }
    return new PlaylistFile(
        new ListedFile.OnDisk(path.toAbsolutePath().normalize()),
        new Playlist(Text.readBytes(path), variables));
  }

  /** Reads a playlist, which may import variables from its master. */
  public static PlaylistFile read(ListedFile file, Map<String, String> variables)
      throws IOException {
    if (file instanceof ServerFile remote) {
      Document document = remote.stored().whole();
      // After a redirect, relative addresses count from where the playlist really is.
      return new PlaylistFile(
          remote.downloads().fileAt(document.address()), HlsTrack.parse(document, variables));
    }
    return read(((ListedFile.OnDisk) file).path(), variables);
  }

  /** Returns the playlist's address, which on disk has the scheme {@code file}. */
  URI address() {
    return location instanceof ServerFile remote ? remote.address() : path().toUri();
  }

  /** Returns the disk or the servers that hold this playlist and the files that it names. */
  Storage storage() {
    return location instanceof ServerFile remote ? remote.downloads().storage() : new DiskStorage();
  }

  /** Returns the file at an address in this playlist's {@link #storage}. */
  ListedFile fileAt(URI address) throws GreenMetadataException {
    return location instanceof ServerFile remote
        ? remote.downloads().fileAt(address)
        : new ListedFile.OnDisk(DiskStorage.pathOf(address));
  }

  /** Returns the path of a playlist on disk. The writer takes no other playlist. */
  Path path() {
    return ((ListedFile.OnDisk) location).path();
  }

  /**
   * Returns the file that an address names. A playlist on disk gives an empty value for an absolute
   * address, and one from a server refuses any address that is not http or https.
   */
  Optional<ListedFile> locate(String address) throws GreenMetadataException {
    return location instanceof ServerFile remote
        ? Optional.of(fileAt(Addresses.resolve(remote.address(), address)))
        : find(address).map(ListedFile.OnDisk::new);
  }

  /** Returns the file that an address in a playlist on disk names; empty for an absolute one. */
  Optional<Path> find(String address) throws GreenMetadataException {
    return find(path(), address);
  }

  /** Resolves a relative address against any file on disk; empty for an absolute address. */
  static Optional<Path> find(Path path, String address) throws GreenMetadataException {
    if (address.matches("(?s)(/|[A-Za-z][\\w+.-]*:).*")) {
      return Optional.empty();
    }
    String name = address.split("[?#]", 2)[0];
    try {
      // Packagers do not escape file names, so a % without two hex digits stands for itself.
      Path decoded =
          path.resolveSibling(
              URLDecoder.decode(
                  name.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"),
                  StandardCharsets.UTF_8));
      return Optional.of((Files.exists(decoded) ? decoded : path.resolveSibling(name)).normalize());
    } catch (InvalidPathException e) {
      throw new GreenMetadataException(Text.quote(address) + " is not a valid file name");
    }
  }

  ListedFile require(String address) throws GreenMetadataException {
    return locate(address)
        .orElseThrow(
            () ->
                new GreenMetadataException(
                    "the address "
                        + Text.quote(Addresses.name(address))
                        + " is not supported: it must be relative, and on disk"));
  }

  /** Returns where a segment or an initialization section is, and refuses one missing on disk. */
  FileRange rangeOf(Playlist.Resource resource) throws IOException {
    long end =
        resource.length() == Playlist.WHOLE
            ? FileRange.FILE_END
            : resource.start() + resource.length();
    return FileRange.listed(require(resource.address()), resource.start(), end);
  }

  /** Returns the segments and initialization sections, each once. */
  List<Playlist.Resource> resources() {
    return playlist.segments.stream()
        .filter(segment -> !segment.gap())
        .flatMap(
            segment ->
                Stream.concat(Stream.ofNullable(segment.map()), Stream.of(segment.resource())))
        .distinct()
        .toList();
  }
}

package org.greenmetadata.toolkit.internal.hls;

import java.io.IOException;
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
import org.greenmetadata.client.internal.hls.Playlist;
import org.greenmetadata.internal.Text;
import org.greenmetadata.isobmff.internal.presentation.FileRange;
import org.greenmetadata.isobmff.internal.presentation.ListedFile;

/** A parsed HLS playlist with its location, against which its addresses are resolved. */
record PlaylistFile(ListedFile location, Playlist playlist) {

  static PlaylistFile read(Path path, Map<String, String> variables) throws IOException {
    if (!Files.isRegularFile(path)) {
      throw new GreenMetadataException("it is missing");
    }
    return new PlaylistFile(
        new ListedFile.OnDisk(path.toAbsolutePath().normalize()),
        new Playlist(Text.readBytes(path), variables));
  }

  static PlaylistFile read(ListedFile file, Map<String, String> variables) throws IOException {
    return read(((ListedFile.OnDisk) file).path(), variables);
  }

  /** Returns the path of a playlist on disk. The writer takes no other playlist. */
  Path path() {
    return ((ListedFile.OnDisk) location).path();
  }

  /** Returns the file that an address names, and nothing if this playlist may not reach it. */
  Optional<ListedFile> locate(String address) throws GreenMetadataException {
    return find(address).map(ListedFile.OnDisk::new);
  }

  /** Returns the file that a relative address names, and nothing for an absolute address. */
  Optional<Path> find(String address) throws GreenMetadataException {
    return find(path(), address);
  }

  /** Does the same for an address in the file at {@code path}, which need be no playlist. */
  static Optional<Path> find(Path path, String address) throws GreenMetadataException {
    if (address.matches("(?s)(/|[A-Za-z][\\w+.-]*:).*")) {
      return Optional.empty();
    }
    String name = address.split("[?#]", 2)[0];
    try {
      // Packagers write names as they are, so only a well-formed escape is one.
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
                        + Text.quote(address)
                        + " is not supported: it must be relative, and on disk"));
  }

  /** Returns the bytes of a segment or an initialization section, and refuses missing ones. */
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

package org.greenmetadata.client.internal;

import java.io.IOException;
import java.net.URI;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.client.internal.Downloader.Document;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.internal.Text;
import org.greenmetadata.isobmff.internal.boxes.ByteSource;

/** Files on this machine, by their {@code file:} addresses. It never touches the network. */
public final class DiskStorage implements Storage {
  /** How many folders above a media playlist its master is looked for. */
  private static final int FOLDERS_UP = 2;

  /** Returns the file that a {@code file:} address names. */
  public static Path pathOf(URI address) throws GreenMetadataException {
    if (!"file".equalsIgnoreCase(address.getScheme())
        || address.isOpaque()
        || (address.getRawAuthority() != null && !address.getRawAuthority().equals("localhost"))) {
      throw new GreenMetadataException(
          Text.quote(Addresses.name(address)) + " is not a file on this machine");
    }
    try {
      String rawPath = URI.create(address.toASCIIString()).getRawPath();
      Path decoded = Paths.get(URI.create("file://" + rawPath));
      // Packagers write names as they are, so what looks like an escape may be part of the name.
      String rawName = rawPath.substring(rawPath.lastIndexOf('/') + 1);
      return Files.exists(decoded) || !Files.isRegularFile(decoded.resolveSibling(rawName))
          ? decoded
          : decoded.resolveSibling(rawName);
    } catch (IllegalArgumentException e) {
      throw new GreenMetadataException(
          Text.quote(Addresses.name(address)) + " is not a valid file name");
    }
  }

  @Override
  public StoredFile open(URI address) throws IOException {
    return new DiskFile(address, pathOf(address));
  }

  @Override
  public boolean exists(URI address) throws IOException {
    return Files.isRegularFile(pathOf(address));
  }

  @Override
  public List<URI> possibleMasters(URI mediaPlaylist) throws IOException {
    List<URI> masters = new ArrayList<>();
    Path folder = pathOf(mediaPlaylist).getParent();
    for (int up = 0;
        up <= FOLDERS_UP && folder != null && Files.isReadable(folder);
        up++, folder = folder.getParent()) {
      TreeSet<Path> byName = new TreeSet<>();
      try (DirectoryStream<Path> playlists = Files.newDirectoryStream(folder, "*.m3u8")) {
        playlists.forEach(byName::add);
      }
      byName.forEach(playlist -> masters.add(playlist.toUri()));
    }
    return masters;
  }

  @Override
  public boolean isRemote() {
    return false;
  }

  @Override
  public String name(URI address) {
    try {
      return Text.oneLine(pathOf(address).toString());
    } catch (GreenMetadataException notOnDisk) {
      return Addresses.name(address);
    }
  }

  private record DiskFile(URI address, Path path) implements StoredFile {
    @Override
    public byte[] read(long start, long end) throws IOException {
      try (SeekableByteChannel channel = channel()) {
        long from = Math.min(start, channel.size());
        long length = Math.min(Math.min(end, channel.size()) - from, Limits.MAX_TEXT_BYTES + 1L);
        return new ByteSource(channel).read(from, length);
      }
    }

    @Override
    public Document whole() throws IOException {
      return new Document(address, Text.readBytes(regularFile()));
    }

    @Override
    public SeekableByteChannel channel() throws IOException {
      return Files.newByteChannel(regularFile());
    }

    /** Opening a pipe would block, or take the player's bytes away. */
    private Path regularFile() throws IOException {
      if (!Files.exists(path)) {
        throw new NoSuchFileException(path.toString());
      }
      if (!Files.isRegularFile(path)) {
        throw new GreenMetadataException("it is not a regular file");
      }
      return path;
    }
  }
}

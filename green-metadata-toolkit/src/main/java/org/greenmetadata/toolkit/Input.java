package org.greenmetadata.toolkit;

import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.greenmetadata.client.internal.Addresses;
import org.greenmetadata.client.internal.DiskStorage;
import org.greenmetadata.client.internal.SideFiles;
import org.greenmetadata.internal.AtomicFile;
import org.greenmetadata.internal.Carriage;
import org.greenmetadata.toolkit.internal.download.Downloads;
import org.greenmetadata.toolkit.internal.download.ServerFile;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of an input file, which is on disk, at an address, or supplied by the caller.
 *
 * @param name what messages call the file; an address has no user or query here
 * @param path null for a file that is not on this machine's disk
 * @param remote null for a file that is not at an address
 * @param channels opens a new channel to the file at each call
 */
record Input(
    String name,
    @Nullable Path path,
    @Nullable ServerFile remote,
    FileException.Work<SeekableByteChannel> channels)
    implements Closeable {
  static Input of(Path file) {
    return new Input(
        file.toString(),
        file,
        null,
        () -> {
          AtomicFile.checkRegular(file);
          return Files.newByteChannel(file);
        });
  }

  /**
   * Returns the input at an address that a user has named, without sending a request yet. The
   * caller closes the input.
   */
  static Input of(URI address, JobOptions options) throws FileException {
    if (!Addresses.isHttp(address) || address.getRawAuthority() == null) {
      throw new FileException(
          Addresses.name(address),
          FileException.Problem.BAD_DATA,
          "only http and https addresses can be read");
    }
    return of(new Downloads(address, options.headers(), options.progress()).fileAt(address));
  }

  private static Input of(ServerFile file) {
    return new Input(file.toString(), null, file, file::channel);
  }

  static Input of(String name, FileException.Work<SeekableByteChannel> channels) {
    return new Input(name, null, null, channels);
  }

  /** Returns enough of the file's first bytes to recognise its format. */
  byte[] head() throws IOException {
    if (remote != null) {
      return remote.stored().head();
    }
    try (SeekableByteChannel channel = channels.run()) {
      return Carriage.head(channel);
    }
  }

  /**
   * Downloads the whole of a file at an address, with progress. A job that is going to read all of
   * it calls this first, and so needs one request in place of many.
   */
  void download() throws FileException {
    if (remote != null) {
      try {
        remote.downloads().fetchWhole(remote);
      } catch (IOException e) {
        throw FileException.of(name, e);
      }
    }
  }

  /** Returns the side file, {@code NAME.green.mp4} or {@code NAME.json}, if there is one. */
  Optional<Input> sideFile() throws IOException {
    if (remote != null) {
      return SideFiles.find(remote.downloads().storage(), remote.address(), true)
          .map(side -> of(remote.downloads().fileAt(side)));
    }
    URI side =
        path == null ? null : SideFiles.find(new DiskStorage(), path.toUri(), true).orElse(null);
    // Messages spell the side file's folder as the user spelled the video's.
    return path == null || side == null
        ? Optional.empty()
        : Optional.of(of(path.resolveSibling(DiskStorage.pathOf(side).getFileName())));
  }

  /** Deletes all that was downloaded for this input's address, its side file and segments too. */
  @Override
  public void close() throws FileException {
    if (remote != null) {
      try {
        remote.downloads().close();
      } catch (IOException e) {
        throw FileException.of(name, e);
      }
    }
  }

  /** Returns the name without its folders or server, for a page's title. */
  String shortName() {
    if (remote != null) {
      String last = name.replaceFirst(".*/(?=.)", "");
      return URLDecoder.decode(last.replace("+", "%2B"), StandardCharsets.UTF_8);
    }
    return path == null ? name : String.valueOf(path.getFileName());
  }
}

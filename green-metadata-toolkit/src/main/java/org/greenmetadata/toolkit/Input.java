package org.greenmetadata.toolkit;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.greenmetadata.internal.AtomicFile;
import org.greenmetadata.internal.Carriage;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of an input file.
 *
 * @param name what messages call the file
 * @param path null for a file that is not on this machine's disk
 * @param channels opens a new channel to the file at each call
 */
record Input(String name, @Nullable Path path, FileException.Work<SeekableByteChannel> channels) {
  static Input of(Path file) {
    return new Input(
        file.toString(),
        file,
        () -> {
          AtomicFile.checkRegular(file);
          return Files.newByteChannel(file);
        });
  }

  /** Returns as much of the file's start as tells its format. */
  byte[] head() throws IOException {
    try (SeekableByteChannel channel = channels.run()) {
      return Carriage.head(channel);
    }
  }
}

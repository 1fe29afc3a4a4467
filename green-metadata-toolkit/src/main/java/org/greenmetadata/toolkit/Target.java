package org.greenmetadata.toolkit;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.AtomicFile;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.json.TimelineJson;
import org.greenmetadata.toolkit.FileException.Problem;
import org.jspecify.annotations.Nullable;

/**
 * A file to write. It appears whole or not at all, and never in place of an input.
 *
 * @param input the file to blame for bad data that shows up while writing
 */
record Target(Path path, Object input) {
  interface TextContent {
    void writeTo(Writer out) throws IOException;
  }

  /** Checks, before any work is done, that the file can be written. */
  static Target of(Path path, GreenMetadata options, Object input, @Nullable Path... inputFiles)
      throws FileException {
    for (Path kept :
        Stream.concat(Stream.of(inputFiles), options.neverReplaced.stream()).toList()) {
      if (kept != null
          && Files.exists(path)
          && Files.exists(kept)
          && FileException.on(path, () -> Files.isSameFile(path, kept))) {
        throw new FileException(
            path, Problem.IO, "is the same file as the input; write to another");
      }
    }
    FileKind.checkRegular(path);
    if (!options.overwrites() && Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
      throw new FileException(path, Problem.EXISTS, "exists");
    }
    Path folder = path.toAbsolutePath().getParent();
    if (folder == null || !Files.isDirectory(folder) || !Files.isWritable(folder)) {
      throw new FileException(path, Problem.IO, "its folder does not exist or cannot be written");
    }
    return new Target(path, input);
  }

  /** A muxed copy is of its input's kind, MP4 or TS. */
  void warnOfMisleadingName(FileKind kind, GreenMetadata options) {
    if (kind == FileKind.MP4
        ? hasExtension(".ts", ".m2ts", ".mts", ".mkv", ".webm", ".json")
        : hasExtension(".mp4", ".mov", ".mkv", ".webm", ".json")) {
      options.tell(
          path,
          Notice.Kind.WARNING,
          "it will be " + kind + " like the input, whatever its name says");
    }
  }

  private boolean hasExtension(String... extensions) {
    return Stream.of(extensions).anyMatch(path.toString().toLowerCase(Locale.ROOT)::endsWith);
  }

  /** Blames bad data on the input, and any other error on this file. */
  <T> T blaming(FileException.Work<T> work) throws FileException {
    try {
      return work.run();
    } catch (IOException e) {
      throw FileException.of(e instanceof GreenMetadataException ? input : path, e);
    }
  }

  void write(AtomicFile.Content content) throws FileException {
    blaming(
        () -> {
          AtomicFile.write(path, content);
          return true;
        });
  }

  /** Returns a stream whose errors name this file, for work that blames its input. */
  OutputStream blamed(WritableByteChannel out) {
    return new OutputStream() {
      @Override
      public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        blaming(
            () -> {
              AtomicFile.writeFully(out, ByteBuffer.wrap(bytes, offset, length));
              return true;
            });
      }
    };
  }

  void writeText(TextContent content) throws FileException {
    write(
        out -> {
          Writer writer =
              new BufferedWriter(
                  new OutputStreamWriter(Channels.newOutputStream(out), StandardCharsets.UTF_8));
          content.writeTo(writer);
          writer.flush();
        });
  }

  void writeMetadata(Timeline timeline, FileKind kind) throws FileException {
    if (kind == FileKind.MP4) {
      write(out -> Mp4File.writeMetadataOnly(timeline, out));
    } else {
      writeText(out -> TimelineJson.write(timeline, out));
    }
  }
}

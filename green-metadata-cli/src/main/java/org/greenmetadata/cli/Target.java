package org.greenmetadata.cli;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.channels.Channels;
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
import org.jspecify.annotations.Nullable;

/** A file to write. It appears whole or not at all, and never in place of an input. */
record Target(Path path) {
  /** Checks, before any work is done, that the file can be written. */
  static Target of(Path path, boolean force, @Nullable Path... inputs) {
    for (Path input : inputs) {
      if (input != null
          && Files.exists(path)
          && Files.exists(input)
          && Failure.on(path, () -> Files.isSameFile(path, input))) {
        throw new Failure(path, "is the same file as the input; write to another");
      }
    }
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw new Failure(path, Files.isDirectory(path) ? "is a folder" : "is not a regular file");
    }
    if (!force && Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
      throw new Failure(path, "exists; add --force to replace it");
    }
    Path folder = path.toAbsolutePath().getParent();
    if (folder == null || !Files.isDirectory(folder) || !Files.isWritable(folder)) {
      throw new Failure(path, "its folder does not exist or cannot be written");
    }
    return new Target(path);
  }

  boolean hasExtension(String... extensions) {
    return Stream.of(extensions).anyMatch(path.toString().toLowerCase(Locale.ROOT)::endsWith);
  }

  /** Blames bad data on the input, and any other error on this file. */
  <T> T blaming(Path input, Failure.Work<T> work) {
    try {
      return work.run();
    } catch (IOException e) {
      throw new Failure(e instanceof GreenMetadataException ? input : path, Failure.causeOf(e));
    }
  }

  void write(Path input, AtomicFile.Content content) {
    blaming(
        input,
        () -> {
          AtomicFile.write(path, content);
          return true;
        });
  }

  void writeText(Path input, TextContent content) {
    write(
        input,
        out -> {
          Writer writer =
              new BufferedWriter(
                  new OutputStreamWriter(Channels.newOutputStream(out), StandardCharsets.UTF_8));
          content.writeTo(writer);
          writer.flush();
        });
  }

  interface TextContent {
    void writeTo(Writer out) throws IOException;
  }

  /** Checks that the name says how metadata is to be written. */
  Target forMetadata() {
    if (!hasExtension(".json", ".mp4")) {
      throw new BadUsage(
          "the output must end in .json, or in .mp4 for a file with only the metadata track");
    }
    return this;
  }

  void writeMetadata(Path input, Timeline timeline) {
    if (hasExtension(".mp4")) {
      write(input, out -> Mp4File.writeMetadataOnly(timeline, out));
    } else {
      writeText(input, out -> TimelineJson.write(timeline, out));
    }
  }
}

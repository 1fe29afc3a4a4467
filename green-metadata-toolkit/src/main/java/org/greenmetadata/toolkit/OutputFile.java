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
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.AtomicFile;
import org.greenmetadata.internal.InputFiles;
import org.greenmetadata.internal.OutputTransaction;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.json.TimelineJson;
import org.greenmetadata.toolkit.FileException.Problem;

/**
 * The single file that a job writes, through an {@link OutputTransaction}.
 *
 * @param input the path or name of the input, which an error about bad data names
 * @param inputs the files that the job reads
 */
record OutputFile(Path path, JobOptions options, Object input, InputFiles.Listing inputs) {
  interface TextContent {
    void writeTo(Writer out) throws IOException;
  }

  /** Checks that the file can be written, before any work is done for it. */
  static OutputFile check(Path path, JobOptions options, Object input, InputFiles.Listing inputs)
      throws FileException {
    try (OutputTransaction transaction = options.transaction(inputs)) {
      transaction.check(path);
    } catch (IOException e) {
      throw FileException.of(path, e);
    }
    Path folder = path.toAbsolutePath().getParent();
    if (folder == null || !Files.isDirectory(folder) || !Files.isWritable(folder)) {
      throw new FileException(path, Problem.IO, "its folder does not exist or cannot be written");
    }
    return new OutputFile(path, options, input, inputs);
  }

  /**
   * Does work that writes a file, or many in a folder. An error about bad data names the input. Any
   * other error names the output, or the file in the output folder that caused it.
   */
  static <T> T namingErrors(Object input, Path output, FileException.Work<T> work)
      throws FileException {
    try {
      return work.run();
    } catch (FileSystemException e) {
      // The hidden name of a staged file would mean nothing to the user.
      boolean namesTarget = e.getFile() != null && !e.getFile().contains(".greenmeta-");
      throw FileException.of(namesTarget ? e.getFile() : output, e);
    } catch (IOException e) {
      throw FileException.of(e instanceof GreenMetadataException ? input : output, e);
    }
  }

  /** Warns if the name's extension suggests another format than the copy will have, MP4 or TS. */
  void warnOfMisleadingName(FileKind kind) {
    if (kind == FileKind.MP4
        ? hasExtension(".ts", ".m2ts", ".mts", ".mkv", ".webm", ".json")
        : hasExtension(".mp4", ".mov", ".mkv", ".webm", ".json")) {
      options.sendNotice(
          path,
          Notice.Kind.WARNING,
          "it will be " + kind + " like the input, whatever its name says");
    }
  }

  private boolean hasExtension(String... extensions) {
    return Stream.of(extensions).anyMatch(path.toString().toLowerCase(Locale.ROOT)::endsWith);
  }

  <T> T namingErrors(FileException.Work<T> work) throws FileException {
    return namingErrors(input, path, work);
  }

  void write(AtomicFile.Content content) throws FileException {
    namingErrors(
        () -> {
          try (OutputTransaction transaction = options.transaction(inputs)) {
            transaction.stage(path, content);
            transaction.commit();
          }
          return true;
        });
  }

  /** Wraps this file's channel in a stream whose errors name this file, and not the job's input. */
  OutputStream streamOver(WritableByteChannel out) {
    return new OutputStream() {
      @Override
      public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        namingErrors(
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

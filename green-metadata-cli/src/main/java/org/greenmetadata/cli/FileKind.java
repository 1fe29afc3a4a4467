package org.greenmetadata.cli;

import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.internal.Text;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.ts.TsFile;

/** What a file is, by its content. */
enum FileKind {
  MP4,
  TS,
  JSON,
  XML,
  OTHER;

  static FileKind of(Path file) {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new Failure(file, Files.isDirectory(file) ? "is a folder" : "is not a regular file");
    }
    byte[] head =
        Failure.on(
            file,
            () -> {
              try (InputStream in = Files.newInputStream(file)) {
                return in.readNBytes(Limits.HEAD_BYTES);
              }
            });
    if (head.length == 0) {
      throw new Failure(file, "the file is empty");
    }
    if (Mp4File.recognizes(head)) {
      return MP4;
    }
    // A transport stream that was cut in mid-packet can start with any byte, but is no text.
    String text = Text.decode(head).stripLeading();
    boolean isText = text.chars().noneMatch(c -> c < '\t');
    if (isText && Stream.of("{", "//", "/*", "```", "<").anyMatch(text::startsWith)) {
      return text.startsWith("<") ? XML : JSON;
    }
    return !isText && TsFile.recognizes(head) ? TS : OTHER;
  }
}

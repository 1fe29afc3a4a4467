package org.greenmetadata.toolkit;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.internal.Text;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.ts.TsFile;

/** What a file is, by its content. More kinds may be added. */
public enum FileKind {
  /** MP4, QuickTime or 3GP. */
  MP4,
  /** An MPEG-2 transport stream. */
  TS,
  /** JSON, such as metadata. */
  JSON,
  /** XML, such as a DASH manifest. */
  XML,
  /** Anything else, which may be a video that FFmpeg decodes. */
  OTHER,
  /** An HLS playlist. */
  PLAYLIST;

  /** Reads the start of a file. */
  public static FileKind of(Path file) throws FileException {
    checkRegular(file);
    return FileException.on(file, () -> of(Files.newByteChannel(file)));
  }

  /**
   * Returns how metadata alone is written under a name: as JSON, or as an MP4 with only its track.
   *
   * @throws IllegalArgumentException unless the name ends in {@code .json} or {@code .mp4}
   */
  public static FileKind forMetadata(Path output) {
    String name = output.toString().toLowerCase(Locale.ROOT);
    if (!name.endsWith(".json") && !name.endsWith(".mp4")) {
      throw new IllegalArgumentException(
          "the output must end in .json, or in .mp4 for a file with only the metadata track");
    }
    return name.endsWith(".json") ? JSON : MP4;
  }

  /** Refuses folders, and pipes and devices, which could block for ever. */
  static void checkRegular(Path file) throws FileException {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new FileException(
          file,
          FileException.Problem.IO,
          Files.isDirectory(file) ? "is a folder" : "is not a regular file");
    }
  }

  /** Closes the channel. */
  static FileKind of(SeekableByteChannel file) throws IOException {
    try (InputStream in = Channels.newInputStream(file)) {
      return of(in.readNBytes(Limits.HEAD_BYTES));
    }
  }

  static FileKind of(byte[] head) throws GreenMetadataException {
    if (head.length == 0) {
      throw new GreenMetadataException("the file is empty");
    }
    if (Mp4File.recognizes(head)) {
      return MP4;
    }
    // A transport stream that was cut in mid-packet can start with any byte, but is no text.
    String text = Text.decode(head).stripLeading();
    boolean isText = text.chars().noneMatch(c -> c < '\t');
    if (isText && text.startsWith("#EXTM3U")) {
      return PLAYLIST;
    }
    if (isText && Stream.of("{", "//", "/*", "```", "<").anyMatch(text::startsWith)) {
      return text.startsWith("<") ? XML : JSON;
    }
    return !isText && TsFile.recognizes(head) ? TS : OTHER;
  }
}

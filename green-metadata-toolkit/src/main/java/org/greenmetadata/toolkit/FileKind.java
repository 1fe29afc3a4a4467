package org.greenmetadata.toolkit;

import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Carriage;
import org.greenmetadata.internal.Text;
import org.greenmetadata.ts.TsFile;

/** A file's format, as recognised by its content. More kinds may be added. */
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

  /**
   * Recognises a file's format by its first bytes.
   *
   * @param file a file on disk
   * @return the format
   * @throws FileException if the file is empty, is not a regular file or cannot be read
   */
  public static FileKind of(Path file) throws FileException {
    return FileException.on(file, () -> of(Input.of(file).head()));
  }

  /**
   * Chooses the format of a file with metadata alone, by the file's name.
   *
   * @param output the file that will be written
   * @return {@link #JSON}, or {@link #MP4} for an MP4 file with only the metadata track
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

  static FileKind of(byte[] head) throws GreenMetadataException {
    if (head.length == 0) {
      throw new GreenMetadataException("the file is empty");
    }
    Carriage carriage = Carriage.of(head, TsFile::recognizes);
    if (carriage != Carriage.NONE) {
      return carriage == Carriage.MP4 ? MP4 : TS;
    }
    String text = Carriage.isText(head) ? Text.decode(head).stripLeading() : "";
    if (text.startsWith("#EXTM3U")) {
      return PLAYLIST;
    }
    if (text.startsWith("<")) {
      return XML;
    }
    return Stream.of("{", "//", "/*", "```").anyMatch(text::startsWith) ? JSON : OTHER;
  }
}

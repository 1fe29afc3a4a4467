package org.greenmetadata.isobmff.internal.presentation;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Carriage;
import org.greenmetadata.isobmff.internal.boxes.Box;
import org.greenmetadata.isobmff.internal.boxes.ByteSource;

/**
 * The bytes of a file from {@code start} up to {@code end}: a segment, or an initialization
 * section.
 */
public record FileRange(Path file, long start, long end) {
  /** Stands for the end of the file, whatever its size. */
  public static final long FILE_END = Long.MAX_VALUE;

  private static final int TS_PACKET_BYTES = 188;
  private static final int TS_SYNC_BYTE = 0x47;

  /**
   * Returns a range that a playlist or a manifest names.
   *
   * @throws GreenMetadataException if the file is missing, or lacks these bytes
   */
  public static FileRange existing(Path file, long start, long end) throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new GreenMetadataException("the segment " + file + " is missing");
    }
    long fileSize = Files.size(file);
    FileRange range = new FileRange(file, start, end == FILE_END ? fileSize : end);
    if (range.end > fileSize || range.size() <= 0) {
      throw new GreenMetadataException(
          "the segment " + file + " is empty, or shorter than its listed range");
    }
    return range;
  }

  public long size() {
    return end - start;
  }

  /**
   * Refuses a segment that is cut off or is something else, such as a server's error page. Joined
   * to the others, it would swallow them or be passed over by the decoder.
   */
  public void checkWhole(Carriage container) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      ByteSource bytes = new ByteSource(channel);
      if (container == Carriage.MP4
          ? !Box.fillExactly(bytes, start, end)
          : size() % TS_PACKET_BYTES != 0 || bytes.read(start, 1)[0] != TS_SYNC_BYTE) {
        throw new GreenMetadataException(
            "the segment "
                + file
                + " is cut off, or is not "
                + (container == Carriage.MP4 ? "MP4" : "a transport stream"));
      }
    }
  }
}

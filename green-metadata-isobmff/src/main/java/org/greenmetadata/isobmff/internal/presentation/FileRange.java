package org.greenmetadata.isobmff.internal.presentation;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Carriage;
import org.greenmetadata.isobmff.internal.boxes.Box;
import org.greenmetadata.isobmff.internal.boxes.ByteSource;
import org.greenmetadata.isobmff.internal.boxes.JoinedChannel;

/**
 * A media segment or an initialization section of HLS or DASH: the bytes of a file from {@code
 * start} up to {@code end}. Only for a file on a server can {@code end} be {@link #FILE_END}.
 */
public record FileRange(ListedFile source, long start, long end) {
  /** Stands for the end of the file, whatever its size. */
  public static final long FILE_END = Long.MAX_VALUE;

  private static final int TS_PACKET_BYTES = 188;
  private static final int TS_SYNC_BYTE = 0x47;

  /**
   * Returns a range that a playlist or a manifest lists. A file on disk is checked now. A file on a
   * server is checked by {@link #size}, so that a segment which is never read is never requested.
   *
   * @throws GreenMetadataException if a file on disk is missing, or lacks these bytes
   */
  public static FileRange listed(ListedFile source, long start, long end) throws IOException {
    return new FileRange(
        source, start, source instanceof ListedFile.OnDisk ? checkedEnd(source, start, end) : end);
  }

  /** Returns the file's path. The file must be on disk, as all inputs of the HLS writer are. */
  public Path file() {
    return ((ListedFile.OnDisk) source).path();
  }

  /**
   * Returns the number of bytes in the range.
   *
   * @throws GreenMetadataException if a file on a server is missing, or lacks these bytes
   */
  public long size() throws IOException {
    return (source instanceof ListedFile.OnDisk ? end : checkedEnd(source, start, end)) - start;
  }

  /** Reads some bytes from an offset inside the range, and returns how many. */
  public int read(long offset, ByteBuffer target) throws IOException {
    return source.read(start + offset, target);
  }

  /**
   * Refuses a segment that is cut off or is something else, such as a server's error page. Joined
   * to the other segments, it would swallow them or be passed over by the decoder.
   */
  public void checkWhole(Carriage container) throws IOException {
    long size = size();
    ByteSource bytes = new ByteSource(new JoinedChannel(List.of(this::read), new long[] {size}));
    if (container == Carriage.MP4
        ? !Box.fillExactly(bytes, 0, size)
        : size % TS_PACKET_BYTES != 0 || bytes.read(0, 1)[0] != TS_SYNC_BYTE) {
      throw new GreenMetadataException(
          "the segment "
              + source
              + " is cut off, or is not "
              + (container == Carriage.MP4 ? "MP4" : "a transport stream"));
    }
  }

  /** Returns the range's end as an offset, and refuses a file that is missing or too short. */
  private static long checkedEnd(ListedFile source, long start, long end) throws IOException {
    // A server's refusal is reported by size(), with its status.
    if (source instanceof ListedFile.OnDisk && !source.exists()) {
      throw new GreenMetadataException("the segment " + source + " is missing");
    }
    long fileSize = source.size();
    long offset = end == FILE_END ? fileSize : end;
    if (offset > fileSize || offset <= start) {
      throw new GreenMetadataException(
          "the segment " + source + " is empty, or shorter than its listed range");
    }
    return offset;
  }
}

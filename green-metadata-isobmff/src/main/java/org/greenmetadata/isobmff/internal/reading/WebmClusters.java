package org.greenmetadata.isobmff.internal.reading;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Limits;

/**
 * Finds the position and time of each Cluster in a WebM file. In a DASH representation that is
 * addressed by SegmentBase, the clusters are the segments.
 */
public final class WebmClusters {
  private static final long SEGMENT = 0x18538067;
  private static final long INFO = 0x1549A966;
  private static final long TIMESTAMP_SCALE = 0x2AD7B1;
  private static final long CLUSTER = 0x1F43B675;
  private static final long TIMESTAMP = 0xE7;

  /** Enough bytes for an EBML element's ID, its size and an integer value. */
  private static final int HEAD_BYTES = 24;

  private WebmClusters() {}

  /** Returns each cluster's start in nanoseconds, by its position in the file. */
  public static NavigableMap<Long, Long> startsByPosition(SeekableByteChannel file)
      throws IOException {
    NavigableMap<Long, Long> starts = new TreeMap<>();
    long nanosPerTick = 1_000_000;
    long cluster = -1;
    long clusterEnd = -1;
    long at = 0;
    for (int count = 0; at < file.size() && count < Limits.MAX_BOXES; count++) {
      ByteBuffer head = head(file, at);
      long id = number(head, lengthAt(head, at));
      int sizeBytes = lengthAt(head, at);
      long unknown = (1L << (7 * sizeBytes)) - 1;
      long size = number(head, sizeBytes) & unknown;
      long payload = at + head.position();
      long next = payload + size;
      if (id == CLUSTER) {
        cluster = at;
        clusterEnd = size == unknown ? -1 : next;
      } else if (id == TIMESTAMP_SCALE && size <= 4) {
        nanosPerTick = Math.max(1, number(head, (int) size));
      } else if (id == TIMESTAMP && size <= 8 && cluster >= 0) {
        long ticks = number(head, (int) size);
        if (ticks < 0 || ticks > Long.MAX_VALUE / 4 / nanosPerTick) {
          throw new GreenMetadataException("a WebM cluster's time is out of range", at);
        }
        starts.putIfAbsent(cluster, ticks * nanosPerTick);
        next = Math.max(next, clusterEnd);
      }
      at = id == SEGMENT || id == INFO || id == CLUSTER ? payload : next;
    }
    if (starts.isEmpty()) {
      throw new GreenMetadataException("with SegmentBase it must be fragmented MP4 or WebM");
    }
    return starts;
  }

  private static ByteBuffer head(SeekableByteChannel file, long at) throws IOException {
    byte[] bytes = new byte[HEAD_BYTES];
    ByteBuffer target = ByteBuffer.wrap(bytes);
    file.position(at);
    int count = 0;
    while (count >= 0 && target.hasRemaining()) {
      count = file.read(target);
    }
    return ByteBuffer.wrap(bytes);
  }

  /**
   * Returns the length in bytes of the EBML ID or size at the buffer's position, which its leading
   * zero bits give.
   */
  private static int lengthAt(ByteBuffer head, long element) throws GreenMetadataException {
    int first = head.get(head.position()) & 0xFF;
    if (first == 0) {
      throw new GreenMetadataException("it is neither MP4 nor intact WebM", element);
    }
    return Integer.numberOfLeadingZeros(first) - 23;
  }

  private static long number(ByteBuffer head, int length) {
    long value = 0;
    for (int i = 0; i < length; i++) {
      value = (value << 8) | (head.get() & 0xFF);
    }
    return value;
  }
}

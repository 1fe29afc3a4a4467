package org.greenmetadata.ffmpeg;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/**
 * Finds how much FFmpeg delays the frames of a fragmented MP4. Where composition offsets are
 * negative it adds a constant to every presentation time, and other players do not. The constant is
 * what a fragment's first packet has beyond the offset that the file gives it.
 */
final class FragmentDelay {
  private static final int MAX_MOOF_BYTES = 1 << 24;

  private final SeekableByteChannel channel;
  private final int trackId;
  private long nextBox;
  private long delay;

  FragmentDelay(SeekableByteChannel channel, int trackId) {
    this.channel = channel;
    this.trackId = trackId;
  }

  /** Takes each packet in turn, and returns what to subtract from its presentation time. */
  long of(long position, long ptsMinusDts) throws IOException {
    while (nextBox >= 0 && nextBox < position) {
      ByteBuffer header = read(nextBox, 16);
      long size = sizeOf(header);
      if (size <= MAX_MOOF_BYTES && size > 8 && typeOf(header).equals("moof")) {
        OptionalLong offset = firstOffset(read(nextBox + 8, (int) size - 8));
        delay = offset.isPresent() ? Math.max(0, ptsMinusDts - offset.getAsLong()) : delay;
      }
      nextBox = size < 8 ? -1 : nextBox + size;
    }
    return delay;
  }

  /** Returns whether there is a fragment, in which case no packet may be skipped. */
  boolean isFragmented() throws IOException {
    for (long at = 0, size = 8; size >= 8 && at >= 0; at += size) {
      ByteBuffer header = read(at, 16);
      size = sizeOf(header);
      if (size >= 8 && typeOf(header).equals("moof")) {
        return true;
      }
    }
    return false;
  }

  private OptionalLong firstOffset(ByteBuffer moof) {
    for (ByteBuffer traf : children(moof, "traf")) {
      if (children(traf, "tfhd").stream()
          .noneMatch(tfhd -> tfhd.limit() >= 8 && tfhd.getInt(4) == trackId)) {
        continue;
      }
      for (ByteBuffer trun : children(traf, "trun")) {
        int flags = trun.limit() < 8 ? 0 : trun.getInt(0);
        // The offset follows the run's two optional fields, and the sample's other three.
        int at = 8 + 4 * Integer.bitCount(flags & 0x705);
        if (trun.limit() >= 8 && trun.getInt(4) != 0) {
          return OptionalLong.of(
              (flags & 0x800) == 0 || at + 4 > trun.limit() ? 0 : trun.getInt(at));
        }
      }
    }
    return OptionalLong.empty();
  }

  private static List<ByteBuffer> children(ByteBuffer parent, String type) {
    List<ByteBuffer> payloads = new ArrayList<>();
    for (int at = 0;
        at + 8 <= parent.limit()
            && parent.getInt(at) >= 8
            && parent.getInt(at) <= parent.limit() - at;
        at += parent.getInt(at)) {
      if (typeOf(parent.slice(at, 8)).equals(type)) {
        payloads.add(parent.slice(at + 8, parent.getInt(at) - 8));
      }
    }
    return payloads;
  }

  private static long sizeOf(ByteBuffer header) {
    return header.limit() < 16
        ? 0
        : header.getInt(0) == 1 ? header.getLong(8) : header.getInt(0) & 0xFFFF_FFFFL;
  }

  private static String typeOf(ByteBuffer header) {
    return StandardCharsets.ISO_8859_1.decode(header.slice(4, 4)).toString();
  }

  private ByteBuffer read(long position, int length) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(length);
    int count = position >= channel.size() ? -1 : 0;
    while (count >= 0 && bytes.hasRemaining()) {
      count = channel.position(position + bytes.position()).read(bytes);
    }
    return bytes.flip();
  }
}

package org.greenmetadata.ts.internal.packets;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a byte stream into MPEG-2 transport packets. It detects whether they take 188, 192 or 204
 * bytes, and finds the sync bytes again after damage.
 */
public final class Framer {
  private static final int SYNCS_TO_LOCK = 5;

  /** Receives the packets, and the bytes between them, in stream order. */
  public interface Sink {
    /** Takes a packet whose sync byte is at {@code at}. The array is reused. */
    void packet(byte[] bytes, int at, Framing framing) throws IOException;

    /**
     * A fast path after each packet of a 188-byte stream: may consume up to {@code most} further
     * packets, and returns how many. The sink must check their sync bytes itself.
     */
    default int takeContinuations(byte[] bytes, int at, int most) {
      return 0;
    }

    /** Takes bytes that belong to no packet. */
    default void junk(byte[] bytes, int from, int length) throws IOException {}
  }

  private final Sink sink;
  private final byte[] buffer = new byte[1 << 16];
  private int length;
  private @Nullable Framing framing;
  private boolean locked;

  public Framer(Sink sink) {
    this.sink = sink;
  }

  /** Returns whether packets start anywhere in these bytes. */
  public static boolean findsPackets(byte[] bytes) {
    for (int start = 0; start < bytes.length; start++) {
      for (Framing framing : Framing.values()) {
        int count = Math.min(SYNCS_TO_LOCK, (bytes.length - start) / framing.size);
        if (count >= (start == 0 ? 2 : SYNCS_TO_LOCK) && syncs(bytes, start, framing, count)) {
          return true;
        }
      }
    }
    return false;
  }

  public void push(ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) {
      int count = Math.min(bytes.remaining(), buffer.length - length);
      bytes.get(buffer, length, count);
      length += count;
      cut(false);
    }
  }

  /** Ends the stream: cuts the buffered bytes, and reports a partial last packet as junk. */
  public void finish() throws IOException {
    cut(true);
  }

  private void cut(boolean last) throws IOException {
    int position = 0;
    int junkStart = 0;
    while (position < length) {
      Framing current = framing;
      if (locked && current != null && length - position >= current.size) {
        locked = buffer[position + current.prefix] == Packets.SYNC;
        if (locked) {
          emitJunk(junkStart, position);
          sink.packet(buffer, position + current.prefix, current);
          position += current.size;
          if (current.size == Packets.SIZE) {
            position +=
                Packets.SIZE
                    * sink.takeContinuations(buffer, position, (length - position) / Packets.SIZE);
          }
          junkStart = position;
        }
      } else if (!last && (locked || length - position < SYNCS_TO_LOCK * Framing.PARITY.size)) {
        break;
      } else if (locked || !lockAt(position)) {
        position++;
      }
    }
    emitJunk(junkStart, position);
    length -= position;
    System.arraycopy(buffer, position, buffer, 0, length);
  }

  private void emitJunk(int from, int to) throws IOException {
    if (to > from) {
      sink.junk(buffer, from, to - from);
    }
  }

  private boolean lockAt(int position) {
    for (Framing candidate : Framing.values()) {
      int count = Math.min(SYNCS_TO_LOCK, (length - position) / candidate.size);
      if ((framing == null || framing == candidate)
          && count > 0
          && syncs(buffer, position, candidate, count)) {
        framing = candidate;
        locked = true;
        return true;
      }
    }
    return false;
  }

  private static boolean syncs(byte[] bytes, int start, Framing framing, int count) {
    for (int i = 0, at = start + framing.prefix; i < count; i++, at += framing.size) {
      if (!Packets.isPlausible(bytes, at)) {
        return false;
      }
    }
    return true;
  }
}

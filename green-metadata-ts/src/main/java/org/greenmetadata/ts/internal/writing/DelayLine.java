package org.greenmetadata.ts.internal.writing;

import java.util.Arrays;
import org.greenmetadata.ts.internal.packets.Framing;

/**
 * A growing ring buffer of the transport packets that have been read but not yet written. A packet
 * is addressed by its index, which counts all packets ever added.
 */
final class DelayLine {
  /** About 25 MB: two seconds at 100 Mbit/s. */
  static final int MAX_PACKETS = 1 << 17;

  /** What a packet is, as far as that changes how it is written. */
  enum Kind {
    PLAIN,
    NULL,
    /** A null packet where earlier metadata was. */
    FREED,
    /** The first picture after the timestamps restart. */
    RESTART,
    /** A PMT packet with a new payload. */
    REWRITTEN,
    /** A further packet for a PMT that has grown. */
    ADDED,
    /** A PMT packet that has lost its payload but keeps its PCR. */
    EMPTIED,
    /** A PMT packet that is no longer needed. */
    SPARE
  }

  private static final Kind[] KINDS = Kind.values();
  private static final byte PLAIN = (byte) Arrays.asList(KINDS).indexOf(Kind.PLAIN);

  final Framing framing;
  byte[] bytes;

  /** The index of the oldest waiting packet. */
  long head;

  /** The index that the next added packet gets. */
  long tail;

  private byte[] kinds = new byte[1024];

  DelayLine(Framing framing) {
    this.framing = framing;
    this.bytes = new byte[kinds.length * framing.size];
  }

  /**
   * Appends the packet whose sync byte is at {@code at}, with its framing, and returns its index.
   */
  long add(byte[] source, int at, Kind kind) {
    if (tail - head == kinds.length) {
      // Both halves get the old content, so each waiting packet is found under its new slot too.
      int packets = kinds.length;
      kinds = Arrays.copyOf(kinds, 2 * packets);
      System.arraycopy(kinds, 0, kinds, packets, packets);
      bytes = Arrays.copyOf(bytes, 2 * bytes.length);
      System.arraycopy(bytes, 0, bytes, bytes.length / 2, bytes.length / 2);
    }
    System.arraycopy(source, at - framing.prefix, bytes, at(tail) - framing.prefix, framing.size);
    mark(tail, kind);
    return tail++;
  }

  /** Appends up to {@link #room} {@link Kind#PLAIN} packets of 188 bytes with one copy. */
  void addPlain(byte[] source, int at, int count) {
    System.arraycopy(source, at, bytes, at(tail), count * framing.size);
    Arrays.fill(kinds, slot(tail), slot(tail) + count, PLAIN);
    tail += count;
  }

  /** Returns how many packets {@link #addPlain} can take, before the array ends or has to grow. */
  int room() {
    return (int) Math.min(kinds.length - slot(tail), kinds.length - (tail - head));
  }

  /**
   * Counts the plain packets from the head on that lie side by side in the array, up to an index.
   */
  int plainRun(long until) {
    int first = slot(head);
    int end = (int) Math.min(kinds.length, first + (until - head));
    int at = first;
    while (at < end && kinds[at] == PLAIN) {
      at++;
    }
    return at - first;
  }

  /** Returns the place of a packet's sync byte in {@link #bytes}. */
  int at(long index) {
    return slot(index) * framing.size + framing.prefix;
  }

  Kind kind(long index) {
    return KINDS[kinds[slot(index)]];
  }

  @SuppressWarnings("EnumOrdinal") // Storing a reference for each packet costs a GC barrier.
  void mark(long index, Kind kind) {
    kinds[slot(index)] = (byte) kind.ordinal();
  }

  private int slot(long index) {
    return (int) index & (kinds.length - 1);
  }
}

package org.greenmetadata.ts.internal.reading;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import org.greenmetadata.ts.internal.packets.Packets;

/**
 * Keeps a passing stream's latest video packets and program tables, back to a random access point,
 * so that its last pictures can be decoded again as a short stream of their own. A live analysis
 * needs this when the video pauses, because its decoder holds the last pictures back until more
 * follow.
 */
public final class RecentVideo {
  /** A longer group of pictures loses its start, and then cannot be decoded again. */
  private static final int MAX_BYTES = 8 << 20;

  /** Old packets are dropped in pieces of this size if no random access point is marked. */
  private static final int MAX_PIECE_BYTES = 1 << 18;

  private static final long NO_KEY_FRAME = Long.MAX_VALUE;

  /** Consecutive packets that are dropped together. Each key frame starts a new piece. */
  private static final class Piece {
    final ByteArrayOutputStream packets = new ByteArrayOutputStream();

    /** The presentation time of the key frame with which this piece starts, if it does. */
    long keyFrameTime = NO_KEY_FRAME;
  }

  private final List<Piece> pieces = new ArrayList<>(List.of(new Piece()));
  private int size;

  /**
   * Keeps a packet.
   *
   * @param startsKeyFrame whether decoding can start with this packet
   * @param time the presentation time of the latest picture, which may start in this packet
   */
  void add(byte[] bytes, int at, boolean startsKeyFrame, long time) {
    Piece last = pieces.get(pieces.size() - 1);
    if (startsKeyFrame || last.packets.size() + Packets.SIZE > MAX_PIECE_BYTES) {
      last = new Piece();
      last.keyFrameTime = startsKeyFrame ? time : NO_KEY_FRAME;
      pieces.add(last);
    }
    last.packets.write(bytes, at, Packets.SIZE);
    size += Packets.SIZE;
    while (size > MAX_BYTES) {
      dropOldestPiece();
    }
  }

  /** Drops the packets that no picture shown after this presentation time needs. */
  public void keepForPicturesAfter(long time) {
    int key = pieces.size() - 1;
    while (key > 0 && pieces.get(key).keyFrameTime > time) {
      key--;
    }
    // The piece before the key frame stays, because the tables come just before a key frame.
    for (; key > 1; key--) {
      dropOldestPiece();
    }
  }

  /** Returns the kept packets as a stream of plain 188-byte packets. */
  public byte[] toBytes() {
    ByteArrayOutputStream all = new ByteArrayOutputStream(size);
    pieces.forEach(piece -> all.write(piece.packets.toByteArray(), 0, piece.packets.size()));
    return all.toByteArray();
  }

  private void dropOldestPiece() {
    size -= pieces.remove(0).packets.size();
  }
}

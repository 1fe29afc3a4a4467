package org.greenmetadata.ts.internal.packets;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Joins the transport packets of one PID into sections, without checking their content or CRC. */
public final class SectionAssembler {
  private final byte[] pending = new byte[Sections.HEADER + 0xFFF];
  private final byte[] previous = new byte[Packets.SIZE];
  private int length;
  private int abandoned;

  /** Returns the sections that a packet completes. */
  public List<byte[]> push(byte[] bytes, int at) {
    List<byte[]> complete = new ArrayList<>();
    int position = Packets.payloadStart(bytes, at);
    int end = at + Packets.SIZE;
    if (position == end || isRepeated(bytes, at)) {
      return complete;
    }
    boolean starts = Packets.startsUnit(bytes, at);
    int firstNew = starts ? Math.min(end, position + 1 + (bytes[position++] & 0xFF)) : end;
    if (length > 0) {
      append(bytes, position, firstNew, complete);
    }
    if (starts && length > 0) {
      abandoned++;
      length = 0;
    }
    for (position = firstNew; position < end && bytes[position] != Packets.STUFFING; ) {
      position = append(bytes, position, end, complete);
    }
    return complete;
  }

  public boolean isInsideSection() {
    return length > 0;
  }

  /**
   * Returns how many sections were dropped because the next one started before they were complete.
   */
  public int abandoned() {
    return abandoned;
  }

  /**
   * Returns whether the packet duplicates the previous one, which the standard allows. A packet
   * that starts a section is harmless when read twice, so it never counts.
   */
  private boolean isRepeated(byte[] bytes, int at) {
    boolean same =
        !Packets.startsUnit(bytes, at)
            && ByteBuffer.wrap(bytes, at, Packets.SIZE).equals(ByteBuffer.wrap(previous));
    System.arraycopy(bytes, at, previous, 0, Packets.SIZE);
    return same;
  }

  private int append(byte[] bytes, int from, int to, List<byte[]> complete) {
    int position = from;
    while (position < to) {
      int count =
          Math.min(
              to - position,
              (length < Sections.HEADER ? Sections.HEADER : Sections.size(pending, 0)) - length);
      System.arraycopy(bytes, position, pending, length, count);
      length += count;
      position += count;
      if (length >= Sections.HEADER && length == Sections.size(pending, 0)) {
        complete.add(Arrays.copyOf(pending, length));
        length = 0;
        break;
      }
    }
    return position;
  }
}

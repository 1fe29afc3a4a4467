package org.greenmetadata.ts.internal.packets;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;

/** Splits sections into the payloads of transport packets, end to end and with pointer fields. */
public final class SectionPacker {
  private final ArrayDeque<ByteBuffer> sections = new ArrayDeque<>();

  public SectionPacker(List<byte[]> sections) {
    sections.forEach(section -> this.sections.add(ByteBuffer.wrap(section)));
  }

  public boolean hasMore() {
    return !sections.isEmpty();
  }

  /**
   * Overwrites a packet's payload with the next section bytes, and sets its unit start indicator.
   */
  public void fill(byte[] bytes, int at) {
    int position = Packets.payloadStart(bytes, at);
    int end = at + Packets.SIZE;
    Arrays.fill(bytes, position, end, Packets.STUFFING);
    int rest = sections.getFirst().position() > 0 ? sections.getFirst().remaining() : 0;
    boolean starts = (rest == 0 || sections.size() > 1) && rest < end - position - 1;
    Packets.setStartsUnit(bytes, at, starts);
    if (starts) {
      bytes[position++] = (byte) rest;
    }
    while (position < end && hasMore() && (starts || sections.getFirst().position() > 0)) {
      ByteBuffer section = sections.getFirst();
      int count = Math.min(section.remaining(), end - position);
      section.get(bytes, position, count);
      position += count;
      if (!section.hasRemaining()) {
        sections.remove();
      }
    }
  }

  public byte[] nextPacket(int pid) {
    byte[] packet = Packets.empty(pid);
    fill(packet, 0);
    return packet;
  }
}

package org.greenmetadata.ts.internal.writing;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.ts.internal.packets.Packets;
import org.greenmetadata.ts.internal.packets.Pmt;
import org.greenmetadata.ts.internal.packets.SectionAssembler;
import org.greenmetadata.ts.internal.packets.SectionPacker;
import org.greenmetadata.ts.internal.reading.ProgramTables;
import org.greenmetadata.ts.internal.writing.DelayLine.Kind;

/**
 * Adds or removes the Green Metadata entry in every copy of one program's PMT, inside the packets
 * that carried the PMT while they wait in the delay line. Other sections in those packets are kept.
 */
final class PmtRewriter {
  /**
   * If sections keep ending in mid-packet, the complete ones are repacked after this many packets.
   */
  private static final int MAX_PACKETS_BEFORE_REPACKING = 8;

  private final int program;
  private final ProgramTables tables;
  private final byte[] entry;
  private final SectionAssembler assembler = new SectionAssembler();

  /** The indices of the packets that carried {@link #sections}, and that take the new ones. */
  private final ArrayDeque<Long> slots = new ArrayDeque<>();

  private final List<byte[]> sections = new ArrayList<>();
  private boolean changed;

  /** Takes the metadata stream's entry, which is empty for removing it. */
  PmtRewriter(int program, ProgramTables tables, byte[] entry) {
    this.program = program;
    this.tables = tables;
    this.entry = entry;
  }

  /** Takes the line's newest packet, which is on the PMT's PID. */
  void push(DelayLine line) throws GreenMetadataException {
    long index = line.tail - 1;
    int at = line.at(index);
    boolean takesPart = assembler.isInsideSection() || Packets.startsUnit(line.bytes, at);
    if (!takesPart || Packets.payloadStart(line.bytes, at) == at + Packets.SIZE) {
      return;
    }
    int abandoned = assembler.abandoned();
    List<byte[]> complete = assembler.push(line.bytes, at);
    if (assembler.abandoned() > abandoned) {
      // Damaged packets stay as they are. Reusing them would bring the next PMT forward, and with
      // it any change of the video's PID.
      slots.clear();
      sections.clear();
      changed = false;
    }
    slots.add(index);
    slots.removeIf(slot -> slot < line.head);
    int pid = Packets.pid(line.bytes, at);
    for (byte[] section : complete) {
      Pmt pmt = Pmt.parse(pid, section, tables::programOf);
      byte[] result = pmt != null && pmt.program() == program ? pmt.replacingGreen(entry) : section;
      // Even a PMT that stays the same counts as rewritten, because no metadata section is sent
      // before the first rewritten PMT.
      changed |= entry.length > 0 ? result != section : !Arrays.equals(result, section);
      sections.add(result);
    }
    if (!assembler.isInsideSection()
        || (slots.size() >= MAX_PACKETS_BEFORE_REPACKING && !sections.isEmpty())) {
      // Repacking overwrites the start of an incomplete section, which must be repacked later.
      if (changed || assembler.isInsideSection()) {
        layOut(line, pid);
      }
      changed = assembler.isInsideSection();
      slots.clear();
      sections.clear();
    }
  }

  private void layOut(DelayLine line, int pid) {
    SectionPacker packer = new SectionPacker(sections);
    for (long slot : slots) {
      int at = line.at(slot);
      boolean keepsField = Packets.trimAdaptationField(line.bytes, at);
      if (packer.hasMore()) {
        packer.fill(line.bytes, at);
        line.mark(slot, Kind.REWRITTEN);
      } else if (keepsField) {
        Packets.removePayload(line.bytes, at);
        line.mark(slot, Kind.EMPTIED);
      } else {
        line.mark(slot, Kind.SPARE);
      }
    }
    while (packer.hasMore()) {
      int last = line.at(line.tail - 1);
      int counter = Packets.counter(line.bytes, last);
      long added = line.add(line.bytes, last, Kind.ADDED);
      System.arraycopy(packer.nextPacket(pid), 0, line.bytes, line.at(added), Packets.SIZE);
      Packets.setCounter(line.bytes, line.at(added), counter);
    }
  }
}

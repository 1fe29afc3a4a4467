package org.greenmetadata.ts.internal.writing;

import java.util.ArrayDeque;
import java.util.List;
import org.greenmetadata.ts.internal.packets.Packets;
import org.greenmetadata.ts.internal.packets.SectionPacker;
import org.greenmetadata.ts.internal.packets.Timestamps;
import org.greenmetadata.ts.internal.writing.SectionPlanner.Section;

/**
 * Decides between which transport packets each Green Metadata section goes out. A section must
 * arrive a fixed <em>lead</em> of 100 ms or more before its picture is shown, a receiver must get
 * one at least every second, and the receiver's buffers must not overflow: a 512-byte transport
 * buffer that drains at 300 kbit/s, and 2048 bytes for sections whose pictures are not yet shown.
 *
 * <p>Times are in 90 kHz ticks. An index numbers the stream's packets as they enter the {@link
 * DelayLine}, where they wait to be written. An <em>anchor</em> is a packet with a PCR or a
 * picture's DTS; the other packets' times are interpolated between anchors. The parameter {@code
 * padded} says whether the stream has null packets to replace.
 */
final class SectionPacer {
  private static final double TICKS_PER_MS = Timestamps.TIMESCALE / 1000.0;
  private static final int TRANSPORT_BUFFER = 512;
  private static final double DRAIN_PER_TICK = 300_000 / 8.0 / Timestamps.TIMESCALE;
  private static final int SECTION_BUFFER = 2048;

  /** How much earlier than required a section is sent, since packet times are only estimates. */
  static final double MARGIN = 30 * TICKS_PER_MS;

  private static final double LONGEST_SILENCE = 800 * TICKS_PER_MS;

  /**
   * The most copies of one section: enough for minutes between pictures. A longer wait means
   * damaged timestamps.
   */
  private static final int MAX_REPEATS = 256;

  /** How long before it is due a section may take the place of a null packet. */
  static final long NULL_WINDOW = Timestamps.TIMESCALE * 6 / 10;

  final PacketClock pcr = new PacketClock();
  final PacketClock dts = new PacketClock();
  private final ArrayDeque<Section> queue;
  private final int pid;
  private final long lead;

  /** Sections that have been sent and whose pictures are not yet shown. */
  private final ArrayDeque<Section> inReceiver = new ArrayDeque<>();

  private SectionPacker sectionInProgress = new SectionPacker(List.of());
  private double transportBufferBytes;
  private int sectionBufferBytes;
  private double lastSentAt = Double.POSITIVE_INFINITY;
  private double ticksPerPacket = TICKS_PER_MS;

  /** The stream's time when a section first had to wait for the PMT. */
  private double waitingForPmtSince = Double.NaN;

  private int continuityCounter;
  private int repeats;
  private boolean announced;

  SectionPacer(SectionPlanner planner, int pid) {
    this.queue = planner.ready;
    this.pid = pid;
    this.lead = planner.lead();
  }

  /** Notes that a PMT with the metadata's PID has gone out. */
  void announced() {
    announced = true;
  }

  /** Returns whether a packet has to be inserted before the one with this index. */
  boolean mustSend(long index, boolean padded) {
    if (sectionInProgress.hasMore()) {
      return transportBufferHasRoom() && (!padded || isDue(inReceiver.getLast(), index, true));
    }
    Section next = queue.peek();
    return next != null && isWanted(next, index, padded) && isAllowed(next, index);
  }

  /**
   * Returns how many of the {@code most} packets from this index on can be written with no section
   * before them, and lets their time pass. The packets must lie before the next anchor: up to there
   * a section only gets more urgent, so a binary search finds the first packet that needs one.
   */
  int passWithoutSections(long index, int most, boolean padded) {
    int high = sectionInProgress.hasMore() || !announced ? 0 : most;
    if (high <= 0 || (transportBufferBytes > 0 && ticksPerPacket != ticksPerPacketNow(padded))) {
      return 0;
    }
    Section next = queue.peek();
    int passed = next == null ? high : 0;
    while (next != null && passed < high) {
      int middle = (passed + high) / 2;
      if (isWanted(next, index + middle, padded)) {
        high = middle;
      } else {
        passed = middle + 1;
      }
    }
    for (int i = 0; i < passed && transportBufferBytes > 0; i++) {
      transportBufferBytes = Math.max(0, transportBufferBytes - ticksPerPacket * DRAIN_PER_TICK);
    }
    return passed;
  }

  /** Returns the index of the next packet that has a PCR or a picture's DTS. */
  long nextAnchor() {
    return Math.min(pcr.nextAnchor(), dts.nextAnchor());
  }

  /** Returns whether a section's packet may take the place of the null packet with this index. */
  boolean maySend(long index) {
    if (sectionInProgress.hasMore()) {
      return transportBufferHasRoom();
    }
    Section next = queue.peek();
    if (next == null || !isAllowed(next, index)) {
      return false;
    }
    double now = now(index);
    dropShownFromReceiver(now);
    return next.time - lead - Math.max(now, dts.timeAt(index)) <= NULL_WINDOW
        && sectionBufferBytes + next.bytes.length <= SECTION_BUFFER;
  }

  /** Returns whether a section is half sent, or one is queued that may precede this packet. */
  boolean hasUnsentBefore(long index) {
    return sectionInProgress.hasMore() || (!queue.isEmpty() && queue.element().firstIndex <= index);
  }

  /** Returns the next packet of metadata, to be written at this index. */
  byte[] nextPacket(long index) {
    if (!sectionInProgress.hasMore()) {
      lastSentAt = now(index);
      dropShownFromReceiver(lastSentAt);
      Section next = queue.element();
      // Between rare pictures a section is sent several times, so that receivers can tune in.
      if (next.time - lead - Math.max(lastSentAt, dts.timeAt(index)) <= LONGEST_SILENCE
          || !dts.isRunning()
          || ++repeats > MAX_REPEATS) {
        queue.remove();
        repeats = 0;
      }
      sectionInProgress = new SectionPacker(List.of(next.bytes));
      inReceiver.add(next);
      sectionBufferBytes += next.bytes.length;
    }
    byte[] packet = sectionInProgress.nextPacket(pid);
    Packets.setCounter(packet, 0, continuityCounter++);
    transportBufferBytes += Packets.SIZE;
    return packet;
  }

  /** Lets one packet's time pass: an inserted one's, or that of the one with this index. */
  void tick(long index, boolean inserted, boolean padded) {
    if (transportBufferBytes > 0) {
      ticksPerPacket = ticksPerPacketNow(padded);
      transportBufferBytes = Math.max(0, transportBufferBytes - ticksPerPacket * DRAIN_PER_TICK);
    }
    if (inserted) {
      pcr.inserted();
      dts.inserted();
    } else {
      pcr.passed(index);
      dts.passed(index);
    }
  }

  private double ticksPerPacketNow(boolean padded) {
    PacketClock clock = pcr.isRunning() ? pcr : dts;
    return clock.isRunning() ? clock.step(padded ? 0 : queue.size()) : ticksPerPacket;
  }

  private boolean isWanted(Section section, long index, boolean padded) {
    return section.opensSegment
        || isDue(section, index, padded)
        || now(index) + 2 * ticksPerPacket - lastSentAt > LONGEST_SILENCE;
  }

  private boolean isDue(Section section, long index, boolean padded) {
    double deadline = section.time - lead - MARGIN;
    // The deadline is by the PCR. In a stream without null packets a section also goes before its
    // picture's own packets, for players that ignore the PCR.
    return pcr.timeAt(index) + 4 * pcr.step(0) >= deadline
        || dts.timeAt(index) >= (padded ? section.time + LONGEST_SILENCE : deadline);
  }

  private boolean isAllowed(Section section, long index) {
    if (!announced) {
      // Wait for the PMT, but not for so long that sections become late.
      waitingForPmtSince = Double.isFinite(waitingForPmtSince) ? waitingForPmtSince : now(index);
      if (!(now(index) - waitingForPmtSince > MARGIN)) {
        return false;
      }
    }
    return index >= section.firstIndex && transportBufferHasRoom();
  }

  private boolean transportBufferHasRoom() {
    return transportBufferBytes + Packets.SIZE <= TRANSPORT_BUFFER;
  }

  private double now(long index) {
    return pcr.isRunning() || !dts.isRunning() ? pcr.timeAt(index) : dts.timeAt(index);
  }

  private void dropShownFromReceiver(double now) {
    while (!inReceiver.isEmpty()
        && (inReceiver.element().time <= now || sectionBufferBytes > 2 * SECTION_BUFFER)) {
      sectionBufferBytes -= inReceiver.remove().bytes.length;
    }
  }
}

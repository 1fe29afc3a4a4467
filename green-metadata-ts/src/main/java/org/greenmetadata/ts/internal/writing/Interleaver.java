package org.greenmetadata.ts.internal.writing;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.TreeMap;
import org.greenmetadata.ts.internal.packets.Packets;
import org.greenmetadata.ts.internal.writing.DelayLine.Kind;
import org.jspecify.annotations.Nullable;

/**
 * Writes the transport packets that wait in a {@link DelayLine}, and puts the packets of Green
 * Metadata sections between them or in place of null packets, when the {@link SectionPacer} asks.
 */
final class Interleaver {
  private static final int MAX_JUNK = 1 << 20;

  /** Whether the stream has a constant rate to keep. */
  boolean padded;

  PositionMap positions = new PositionMap();

  private final SectionPacer pacer;
  private final FramedOutput output;

  /** Bytes that are no packet, by the index of the packet after them. */
  private final TreeMap<Long, ByteArrayOutputStream> junk = new TreeMap<>();

  private int junkBytes;

  /**
   * How many packets were added to a padded stream; as many later null packets are dropped to keep
   * its rate.
   */
  private long nullsToDrop;

  Interleaver(SectionPacer pacer, FramedOutput output, boolean padded) {
    this.pacer = pacer;
    this.output = output;
    this.padded = padded;
  }

  void junk(@Nullable DelayLine line, byte[] bytes, int from, int length) throws IOException {
    junk.computeIfAbsent(line == null ? 0 : line.tail, index -> new ByteArrayOutputStream())
        .write(bytes, from, length);
    junkBytes += length;
    if (junkBytes > MAX_JUNK) {
      if (line != null) {
        writeUpTo(line, line.tail - 1);
      }
      writeJunkBefore(Long.MAX_VALUE);
    }
  }

  void writeUpTo(DelayLine line, long last) throws IOException {
    while (line.head <= last) {
      int plain =
          junkBytes == 0 && output.canCopyRuns(line.framing)
              ? line.plainRun(
                  Math.min(Math.min(last + 1, positions.nextIndex()), pacer.nextAnchor()))
              : 0;
      int passed = pacer.passWithoutSections(line.head, plain, padded);
      if (passed > 0) {
        output.copyRun(line, passed);
        line.head += passed;
      }
      if (line.head <= last) {
        writeOne(line);
      }
    }
    output.release();
  }

  private void writeOne(DelayLine line) throws IOException {
    long index = line.head;
    writeJunkBefore(index);
    if (positions.hasPositionAt(index)) {
      mapPosition(line, index);
    }
    Kind kind = line.kind(index);
    boolean free = kind == Kind.NULL || kind == Kind.FREED;
    // Sections for the old timestamps must go out before the picture that restarts them.
    while (!free
        && (pacer.mustSend(index, padded)
            || (kind == Kind.RESTART && pacer.hasUnsentBefore(index)))) {
      insert(line, index);
    }
    if (free && (pacer.maySend(index) || pacer.mustSend(index, padded))) {
      output.write(pacer.nextPacket(index), line, index, false);
    } else if (free && padded && nullsToDrop > 0) {
      nullsToDrop--;
    } else {
      copy(line, index, kind);
    }
    pacer.tick(index, false, padded);
    line.head++;
  }

  void finish(@Nullable DelayLine line) throws IOException {
    if (line != null && line.tail > 0) {
      writeUpTo(line, line.tail - 1);
      while (pacer.hasUnsentBefore(Long.MAX_VALUE)) {
        insert(line, line.tail - 1);
      }
    }
    writeJunkBefore(Long.MAX_VALUE);
    positions.finish(output.position());
    flush();
  }

  void flush() throws IOException {
    output.flush();
  }

  private void mapPosition(DelayLine line, long index) throws IOException {
    // A section must not be split between two HLS segments, nor slip into the next one.
    while (positions.startsSegmentAt(index) && pacer.hasUnsentBefore(index)) {
      insert(line, index);
    }
    positions.leave(index, output.position());
  }

  private void insert(DelayLine line, long index) throws IOException {
    output.write(pacer.nextPacket(index), line, index, true);
    pacer.tick(index, true, padded);
    nullsToDrop += padded ? 1 : 0;
  }

  private void copy(DelayLine line, long index, Kind kind) throws IOException {
    if (kind == Kind.ADDED || kind == Kind.EMPTIED || kind == Kind.SPARE) {
      output.shiftCounter(Packets.pid(line.bytes, line.at(index)), kind == Kind.ADDED ? 1 : -1);
      nullsToDrop += kind == Kind.ADDED && padded ? 1 : 0;
    }
    if (kind != Kind.SPARE) {
      output.copy(line, index, kind != Kind.PLAIN && kind != Kind.NULL && kind != Kind.RESTART);
    } else if (padded) {
      output.write(Packets.empty(Packets.NULL_PID), line, index, false);
    }
    boolean endsPmt = index + 1 == line.tail || line.kind(index + 1) != Kind.ADDED;
    if ((kind == Kind.REWRITTEN || kind == Kind.ADDED) && endsPmt) {
      pacer.announced();
    }
  }

  private void writeJunkBefore(long index) throws IOException {
    while (junkBytes > 0 && junk.firstKey() <= index) {
      byte[] bytes = junk.pollFirstEntry().getValue().toByteArray();
      output.junk(bytes);
      junkBytes -= bytes.length;
    }
  }
}

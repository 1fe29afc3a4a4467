package org.greenmetadata.ts.internal.writing;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;
import java.util.Objects;
import org.greenmetadata.internal.AtomicFile;
import org.greenmetadata.ts.internal.packets.Framing;
import org.greenmetadata.ts.internal.packets.Packets;
import org.greenmetadata.ts.internal.packets.ReedSolomon;
import org.jspecify.annotations.Nullable;

/**
 * Writes transport packets in the input's packet size. It gives new and changed packets an arrival
 * time (192 bytes) or parity (204 bytes), and keeps each PID's continuity counter unbroken where
 * packets are added or dropped.
 */
final class FramedOutput {
  /** The 30 bits of arrival time in the prefix of a 192-byte packet. */
  private static final int ARRIVAL_MASK = (1 << 30) - 1;

  /** A multiple of 188, 192 and 204, so that no write ends in mid-packet. */
  private static final int BUFFER_BYTES = 47 * 192 * 17;

  private final WritableByteChannel out;
  private final ByteBuffer buffer = ByteBuffer.allocateDirect(BUFFER_BYTES);
  private final byte[] counterShifts = new byte[Packets.PID_COUNT];
  private final byte[] frame = new byte[Framing.PARITY.size];
  private @Nullable Boolean hasParity;
  private int lastArrival = -1;
  private long position;
  private boolean shiftsCounters;

  /** Neighbouring packets that have not yet been copied into the buffer, to be copied at once. */
  private byte[] run = frame;

  private int runStart;
  private int runEnd;

  FramedOutput(WritableByteChannel out) {
    this.out = out;
  }

  /**
   * Shifts the continuity counters of a PID's later packets, after it gained (1) or lost (-1) one.
   */
  void shiftCounter(int pid, int packets) {
    counterShifts[pid] += (byte) packets;
    shiftsCounters = true;
  }

  /** Returns whether plain packets come out exactly as they came in. */
  boolean canCopyRuns(Framing framing) {
    return !shiftsCounters && framing.size == Packets.SIZE;
  }

  /** Writes packets from the line's head. */
  void copyRun(DelayLine line, int count) throws IOException {
    append(line.bytes, line.at(line.head), count * Packets.SIZE);
  }

  /** Writes a packet from the line; {@code changed} says whether its parity is stale. */
  void copy(DelayLine line, long index, boolean changed) throws IOException {
    int at = line.at(index);
    byte[] bytes = line.bytes;
    int shift = counterShifts[Packets.pid(bytes, at)] & 0x0F;
    if (hasParity == null && !changed) {
      hasParity = line.framing == Framing.PARITY && ReedSolomon.matches(bytes, at);
    }
    if (shift != 0) {
      Packets.setCounter(bytes, at, Packets.counter(bytes, at) + shift);
    }
    put(bytes, at, line.framing, changed || shift != 0);
  }

  /** Writes a new packet in place of the line's packet with this index, or just before it. */
  void write(byte[] packet, DelayLine line, long index, boolean inserted) throws IOException {
    Framing framing = line.framing;
    System.arraycopy(line.bytes, line.at(index) - framing.prefix, frame, 0, framing.size);
    System.arraycopy(packet, 0, frame, framing.prefix, Packets.SIZE);
    if (framing == Framing.TIMESTAMPED && inserted && lastArrival >= 0) {
      ByteBuffer header = ByteBuffer.wrap(frame);
      int next = header.getInt(0);
      header.putInt(
          0,
          (next & ~ARRIVAL_MASK)
              | ((lastArrival + ((next - lastArrival) & ARRIVAL_MASK) / 2) & ARRIVAL_MASK));
    }
    put(frame, framing.prefix, framing, true);
    release();
  }

  /**
   * Copies the waiting run of packets into the buffer, so that the delay line can reuse their room.
   */
  void release() throws IOException {
    while (runStart < runEnd) {
      int count = Math.min(runEnd - runStart, buffer.remaining());
      buffer.put(run, runStart, count);
      runStart += count;
      if (!buffer.hasRemaining()) {
        flush();
      }
    }
  }

  /** Returns the size of the output so far, including bytes that are still buffered. */
  long position() {
    return position;
  }

  /** Writes bytes that belong to no packet, unchanged. */
  void junk(byte[] bytes) throws IOException {
    position += bytes.length;
    release();
    flush();
    AtomicFile.writeFully(out, ByteBuffer.wrap(bytes));
  }

  void flush() throws IOException {
    // Android 8 has flip() and clear() on Buffer only.
    ((java.nio.Buffer) buffer).flip();
    AtomicFile.writeFully(out, buffer);
    ((java.nio.Buffer) buffer).clear();
  }

  private void put(byte[] bytes, int at, Framing framing, boolean changed) throws IOException {
    if (changed && Objects.equals(hasParity, true)) {
      System.arraycopy(ReedSolomon.parity(bytes, at), 0, bytes, at + Packets.SIZE, 16);
    }
    if (framing == Framing.TIMESTAMPED) {
      lastArrival = (Packets.bits(bytes, at - 4, 14) << 16) | Packets.bits(bytes, at - 2, 16);
    }
    append(bytes, at - framing.prefix, framing.size);
  }

  private void append(byte[] bytes, int start, int length) throws IOException {
    if (bytes != run || start != runEnd) {
      release();
      run = bytes;
      runStart = start;
    }
    runEnd = start + length;
    position += length;
  }
}

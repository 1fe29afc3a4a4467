package org.greenmetadata.ts.internal.reading;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Predicate;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.ts.internal.packets.Framer;
import org.greenmetadata.ts.internal.packets.Packets;
import org.greenmetadata.ts.internal.packets.Pmt;

/** The start of a stream that cannot be read twice, up to the PMT of its video. */
public final class StreamStart {
  private static final int MAX_BYTES = 16 << 20;

  public final Pmt pmt;
  public final BitSet usedPids;
  public final List<Integer> programs;
  private final byte[] bytes;

  private StreamStart(byte[] bytes, Pmt pmt, BitSet usedPids, List<Integer> programs) {
    this.programs = programs;
    this.bytes = bytes;
    this.pmt = pmt;
    this.usedPids = usedPids;
  }

  /** Reads until a program is known: the one with this number, or else the first that fits. */
  public static StreamStart read(
      ReadableByteChannel stream, OptionalInt program, Predicate<Pmt> fits) throws IOException {
    ProgramTables tables = new ProgramTables();
    BitSet used = new BitSet();
    Framer framer =
        new Framer(
            (bytes, at, framing) -> {
              used.set(Packets.pid(bytes, at));
              tables.push(bytes, at);
            });
    ByteArrayOutputStream head = new ByteArrayOutputStream();
    byte[] block = new byte[1 << 14];
    for (boolean more = true; more; ) {
      int count = stream.read(ByteBuffer.wrap(block));
      head.write(block, 0, Math.max(0, count));
      framer.push(ByteBuffer.wrap(block, 0, Math.max(0, count)));
      more = count >= 0 && head.size() < MAX_BYTES;
      if (!more) {
        framer.finish();
      }
      Pmt pmt =
          tables.choose(
              program, candidate -> candidate.videoPid() >= 0 && fits.test(candidate), more);
      if (pmt != null) {
        tables.pids().forEach(used::set);
        return new StreamStart(head.toByteArray(), pmt, used, List.copyOf(tables.numbers()));
      }
    }
    throw new GreenMetadataException(
        program.isPresent()
            ? "there is no video in program " + program.getAsInt()
            : "there is no video in it");
  }

  /** Returns the whole stream again. Each read takes what has arrived, and waits for no more. */
  public ReadableByteChannel followedBy(ReadableByteChannel rest) {
    return new ReadableByteChannel() {
      private int position;

      @Override
      public int read(ByteBuffer target) throws IOException {
        int count = Math.min(target.remaining(), bytes.length - position);
        target.put(bytes, position, count);
        position += count;
        return count > 0 ? count : rest.read(target);
      }

      @Override
      public boolean isOpen() {
        return rest.isOpen();
      }

      @Override
      public void close() throws IOException {
        rest.close();
      }
    };
  }
}

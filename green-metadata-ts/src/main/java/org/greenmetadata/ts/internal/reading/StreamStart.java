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
import org.jspecify.annotations.Nullable;

/**
 * The first bytes of a transport stream that cannot be read twice, such as a pipe, with what they
 * say about its programs. The bytes reach at least to the chosen program's PMT, and can be
 * replayed.
 */
public final class StreamStart {
  private static final int MAX_BYTES = 16 << 20;

  public final Pmt pmt;

  /** The PIDs that these bytes use or that their tables name. */
  public final BitSet usedPids;

  /** All program numbers, in the PAT's order. */
  public final List<Integer> programs;

  private final byte[] bytes;

  private StreamStart(byte[] bytes, Pmt pmt, BitSet usedPids, List<Integer> programs) {
    this.programs = programs;
    this.bytes = bytes;
    this.pmt = pmt;
    this.usedPids = usedPids;
  }

  /**
   * Buffers a stream's first bytes, up to 16 MiB, while it looks for a video program's PMT in them.
   */
  public static final class ProgramFinder {
    private final OptionalInt program;
    private final Predicate<Pmt> fits;
    private final ProgramTables tables = new ProgramTables();
    private final BitSet used = new BitSet();
    private final Framer framer = new Framer((bytes, at, framing) -> packet(bytes, at));
    private final ByteArrayOutputStream head = new ByteArrayOutputStream();

    /** Looks for the program with this number, or else the first that fits. */
    public ProgramFinder(OptionalInt program, Predicate<Pmt> fits) {
      this.program = program;
      this.fits = fits;
    }

    /** Takes the next bytes, and returns null until the program is found. */
    public @Nullable StreamStart push(byte[] bytes, int offset, int length) throws IOException {
      head.write(bytes, offset, length);
      framer.push(ByteBuffer.wrap(bytes, offset, length));
      return head.size() < MAX_BYTES ? choose(true) : finish();
    }

    /** Chooses among the PMTs so far, and throws if none has a fitting video. */
    public StreamStart finish() throws IOException {
      framer.finish();
      StreamStart start = choose(false);
      if (start == null) {
        throw new GreenMetadataException(
            program.isPresent()
                ? "there is no video in program " + program.getAsInt()
                : "there is no video in it");
      }
      return start;
    }

    private void packet(byte[] bytes, int at) {
      used.set(Packets.pid(bytes, at));
      tables.push(bytes, at);
    }

    private @Nullable StreamStart choose(boolean moreMayCome) {
      Pmt pmt =
          tables.choose(
              program, candidate -> candidate.videoPid() >= 0 && fits.test(candidate), moreMayCome);
      if (pmt == null) {
        return null;
      }
      tables.pids().forEach(used::set);
      return new StreamStart(head.toByteArray(), pmt, used, List.copyOf(tables.numbers()));
    }
  }

  /** Reads until a program is known: the one with this number, or else the first that fits. */
  public static StreamStart read(
      ReadableByteChannel stream, OptionalInt program, Predicate<Pmt> fits) throws IOException {
    ProgramFinder finder = new ProgramFinder(program, fits);
    byte[] block = new byte[1 << 14];
    StreamStart start = null;
    while (start == null) {
      int count = stream.read(ByteBuffer.wrap(block));
      start = count < 0 ? finder.finish() : finder.push(block, 0, count);
    }
    return start;
  }

  /** Returns what has been read. */
  public ByteBuffer bytes() {
    return ByteBuffer.wrap(bytes);
  }

  /**
   * Returns a channel that replays these bytes and then reads {@code rest}. A read returns what has
   * arrived, and does not wait to fill its buffer.
   */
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

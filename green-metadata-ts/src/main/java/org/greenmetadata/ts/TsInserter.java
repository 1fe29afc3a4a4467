package org.greenmetadata.ts;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.util.Objects;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.Sample;
import org.greenmetadata.ts.internal.packets.NullPadding;
import org.greenmetadata.ts.internal.reading.StreamStart;
import org.greenmetadata.ts.internal.writing.Remultiplexer;
import org.greenmetadata.ts.internal.writing.SectionPlanner;
import org.jspecify.annotations.Nullable;

/**
 * Adds Green Metadata to a transport stream as it passes, in constant memory, and replaces any that
 * the program had. Write the stream to it in pieces of any size, and {@link #add} each sample
 * before its picture, or within {@link TsOptions#withSampleDelay}. Not thread-safe.
 *
 * <p>The stream comes out about half a second later, or one second if it has null packets, plus the
 * distance between its PCRs. While the video pauses, the timestamps of the other PIDs keep it
 * flowing. Null packets are used where there are any; all other packets, but for the PMT, are
 * unchanged.
 */
public final class TsInserter extends OutputStream {
  private final OutputStream out;
  private final TsOptions options;
  private final SectionPlanner planner;

  /** Null once the remultiplexer has taken over. */
  private StreamStart.@Nullable ProgramFinder finder;

  private @Nullable Remultiplexer remultiplexer;
  private boolean closed;

  /**
   * Creates an inserter that writes to {@code out}, and closes it with itself.
   *
   * @param format that of the samples. If it has no targets, readers are told so.
   */
  public TsInserter(OutputStream out, MetadataFormat format, TsOptions options) {
    this.out = out;
    this.options = options;
    this.planner = new SectionPlanner(format, options.sampleDelay);
    this.finder = new StreamStart.ProgramFinder(options.program, pmt -> true);
  }

  /**
   * Queues the next sample. Its time is in the format's ticks, on the continuous clock. One that
   * comes too late for its picture is sent for the next picture that it can reach.
   */
  public void add(Sample sample) {
    planner.add(sample);
  }

  /**
   * Sends nothing for pictures from this time on, in the format's ticks. Without this call the last
   * sample holds for ever.
   */
  public void endSamplesAt(long time) {
    planner.endAt(time);
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  /**
   * Takes the next bytes of the stream.
   *
   * @throws GreenMetadataException if no program has pictures, or the PID turns out to be in use
   */
  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    if (closed) {
      throw new IOException("the inserter is closed");
    }
    if (finder == null) {
      Objects.requireNonNull(remultiplexer).push(ByteBuffer.wrap(bytes, offset, length));
      return;
    }
    StreamStart start = finder.push(bytes, offset, length);
    if (start != null) {
      start(start);
    }
  }

  /**
   * Flushes the output. Packets that are still held back are not written.
   *
   * @throws IOException if the output fails
   */
  @Override
  public void flush() throws IOException {
    out.flush();
  }

  /**
   * Writes the rest of the stream and closes the output.
   *
   * @throws GreenMetadataException if the stream had no program with pictures
   * @throws IOException if the output fails
   */
  @Override
  public void close() throws IOException {
    if (!closed) {
      closed = true;
      try (out) {
        if (finder != null) {
          start(finder.finish());
        }
        Objects.requireNonNull(remultiplexer).finish();
      }
    }
  }

  private void start(StreamStart start) throws IOException {
    int pid = options.pidFor(start.pmt, start.usedPids);
    remultiplexer =
        Remultiplexer.inserting(
            start.pmt, planner, pid, NullPadding.DETECT, Channels.newChannel(out));
    finder = null;
    if (options.lowDelay) {
      remultiplexer.useLowDelay();
    }
    remultiplexer.push(start.bytes());
  }
}

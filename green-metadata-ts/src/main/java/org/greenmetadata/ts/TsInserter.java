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
 * Adds Green Metadata to an MPEG-2 transport stream as it passes, in constant memory, and replaces
 * any metadata that the program had. Write the stream to the inserter in pieces of any size, and
 * {@link #add} each sample before its picture, or within {@link TsOptions#withSampleDelay} after.
 * Not thread-safe.
 *
 * <p>Times are on the <em>continuous clock</em>, which starts at the first picture's PTS and runs
 * on where the PTS wraps or restarts.
 *
 * <p>The output lags the input by about half a second, or by one second if the stream has null
 * packets, plus the distance between its PCRs. While the video pauses, the timestamps of the other
 * PIDs keep the output flowing. Sections take the place of null packets where there are any. All
 * other packets, except the PMT's, are unchanged.
 */
public final class TsInserter extends OutputStream {
  private final OutputStream out;
  private final TsOptions options;
  private final SectionPlanner planner;

  /**
   * Buffers the input until the program's PMT is found; null once the remultiplexer has taken over.
   */
  private StreamStart.@Nullable ProgramFinder finder;

  private @Nullable Remultiplexer remultiplexer;
  private boolean closed;

  /**
   * Creates an inserter.
   *
   * @param out receives the stream with metadata, and is closed with the inserter
   * @param format the format of the samples; if it has no PSNR targets, the PMT says so
   * @param options the program, the metadata's PID and the delays
   */
  public TsInserter(OutputStream out, MetadataFormat format, TsOptions options) {
    this.out = out;
    this.options = options;
    this.planner = new SectionPlanner(format, options.sampleDelay);
    this.finder = new StreamStart.ProgramFinder(options.program, pmt -> true);
  }

  /**
   * Queues the next sample. A sample that is added too late for its own picture takes effect from
   * the first picture whose metadata has not been decided yet.
   *
   * @param sample a sample whose time is in the format's ticks, on the continuous clock
   * @throws IllegalArgumentException if the time is out of range or not after the previous
   *     sample's, or the sample does not have one set for each of the format's variants
   */
  public void add(Sample sample) {
    planner.add(sample);
  }

  /**
   * Stops sending sections for pictures from a time on. Without this call the last sample is
   * repeated until the stream ends.
   *
   * @param time the end of the last sample, in the format's ticks on the continuous clock
   */
  public void endSamplesAt(long time) {
    planner.endAt(time);
  }

  /**
   * Takes the next byte of the stream.
   *
   * @param value the byte, in the low eight bits
   * @throws IOException for the reasons of {@link #write(byte[], int, int)}
   */
  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  /**
   * Takes the next bytes of the stream, and writes out the packets that need no longer be held
   * back.
   *
   * @param bytes holds a piece of the stream, which may start and end in mid-packet
   * @param offset the index of the piece's first byte
   * @param length the piece's size in bytes
   * @throws GreenMetadataException if the first 16 MiB list no program with video, the metadata's
   *     PID turns out to be in use, or the PMT has no room for another stream
   * @throws IOException if the inserter is closed, or the output fails
   * @throws IndexOutOfBoundsException if the piece lies outside the array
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
   * @throws GreenMetadataException if the stream had no program with video, the metadata's PID is
   *     in use, or the PMT has no room for another stream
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

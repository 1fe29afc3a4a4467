package org.greenmetadata.ts;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.OptionalInt;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.Sample;
import org.greenmetadata.ts.internal.reading.MetadataScanner;
import org.greenmetadata.ts.internal.reading.SectionTimeout;
import org.jspecify.annotations.Nullable;

/**
 * Finds Green Metadata in an MPEG-2 transport stream as it arrives, in constant memory, and reports
 * it to a listener. Write the stream to the reader in pieces of any size, starting anywhere.
 * Damaged packets and sections are skipped, and never cause an exception. Not thread-safe.
 *
 * <p>Times are on the <em>continuous clock</em>, which starts at the first picture's PTS and runs
 * on where the PTS wraps or restarts.
 */
public final class TsReader extends OutputStream {
  /**
   * Added to the section timeout, because a muxer may send a section after its picture's packets as
   * long as it is in time by the PCR.
   */
  private static final long LATENESS = TsCodec.TIMESCALE / 2;

  /** Receives what a reader finds, on the thread that writes to the reader. */
  public interface Listener {
    /**
     * Called before the first sample, and again if the format changes.
     *
     * @param format the display limits and PSNR targets, with a timescale of 90,000
     */
    void onFormat(MetadataFormat format);

    /**
     * Called for each section, which this library's writers send at least once a second. If the
     * sections stop while the pictures go on, it is called once more with a sample that dims
     * nothing.
     *
     * @param sample a sample whose time is in 90 kHz ticks on the continuous clock
     */
    void onSample(Sample sample);

    /**
     * Called for each picture that has a PTS, in decoding order.
     *
     * @param time the presentation time in 90 kHz ticks on the continuous clock
     */
    default void onPicture(long time) {}
  }

  private final MetadataScanner scanner;

  /**
   * Creates a reader for the first program that has Green Metadata.
   *
   * @param listener receives the format, the samples and the pictures' times
   */
  public TsReader(Listener listener) {
    scanner = new MetadataScanner(OptionalInt.empty(), new Relay(listener));
  }

  /**
   * Creates a reader for one program.
   *
   * @param program the {@code program_number} in the PAT; if the stream has no such program, the
   *     listener is never called
   * @param listener receives the format, the samples and the pictures' times
   */
  public TsReader(int program, Listener listener) {
    scanner = new MetadataScanner(OptionalInt.of(program), new Relay(listener));
  }

  /** {@return the number of the program being read; empty until its PMT has listed metadata} */
  public OptionalInt program() {
    return scanner.program();
  }

  /**
   * {@return the PID of the program's first video, which the metadata is for; empty until known}
   */
  public OptionalInt videoId() {
    return scanner.videoPid();
  }

  /** {@return the number of sections skipped for a bad CRC, a bad syntax or a lost packet} */
  public long damagedSections() {
    return scanner.damagedSections();
  }

  /**
   * Converts a timestamp from a demuxer or decoder to the clock of the samples.
   *
   * @param pts a 33-bit PTS with no restart between it and the latest picture's
   * @return the time in 90 kHz ticks on the continuous clock
   */
  public long timeOf(long pts) {
    return scanner.timeOf(pts);
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    scanner.push(ByteBuffer.wrap(bytes, offset, length));
  }

  /** Reads the last packets, and reports the samples that were still held back. */
  @Override
  public void close() throws IOException {
    scanner.finish();
  }

  /** Forwards the scanner's findings, and adds an undimmed sample when the sections time out. */
  private final class Relay implements MetadataScanner.Listener {
    private final Listener listener;
    private final SectionTimeout timeout = new SectionTimeout();
    private @Nullable Sample inForce;

    Relay(Listener listener) {
      this.listener = listener;
    }

    @Override
    public void onFormat(MetadataFormat format) {
      listener.onFormat(format);
    }

    @Override
    public void onSample(Sample sample, boolean afterLoss) {
      timeout.add(sample);
      inForce = sample;
      listener.onSample(sample);
    }

    @Override
    public void onPicture(long time, boolean restart) {
      if (inForce != null
          && time - inForce.time() > (scanner.isAnnounced() ? timeout.ticks() + LATENESS : 0)) {
        listener.onSample(inForce.undimmedAt(time));
        inForce = null;
      }
      listener.onPicture(time);
    }
  }
}

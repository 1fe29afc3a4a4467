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
 * Finds Green Metadata in a transport stream as it arrives, in constant memory. Write the stream to
 * it in pieces of any size; it may start anywhere. Damage is skipped, never thrown. Not
 * thread-safe.
 */
public final class TsReader extends OutputStream {
  /** A section may be sent a little after its picture, as long as the PCR allows. */
  private static final long LATENESS = TsCodec.TIMESCALE / 2;

  /** Takes what a reader finds, on the thread that writes. */
  public interface Listener {
    /** Comes before the first sample, and again if the format changes. */
    void onFormat(MetadataFormat format);

    /**
     * Comes for each section, so at least once a second, with a time on the continuous clock. Where
     * the sections stop while the pictures go on, one more sample comes, which dims nothing.
     */
    void onSample(Sample sample);

    /** Comes for each picture in decoding order, with its time on the continuous clock. */
    default void onPicture(long time) {}
  }

  private final MetadataScanner scanner;

  /** Creates a reader for the first program that has Green Metadata. */
  public TsReader(Listener listener) {
    scanner = new MetadataScanner(OptionalInt.empty(), new Relay(listener));
  }

  /** Creates a reader for the program with this number. */
  public TsReader(int program, Listener listener) {
    scanner = new MetadataScanner(OptionalInt.of(program), new Relay(listener));
  }

  /** Returns the number of the program that is followed, once its PMT has listed metadata. */
  public OptionalInt program() {
    return scanner.program();
  }

  /** Returns the PID of the video that the metadata is for: the first in that program. */
  public OptionalInt videoId() {
    return scanner.videoPid();
  }

  /** Returns the number of sections skipped for a bad CRC, a bad syntax or a lost packet. */
  public long damagedSections() {
    return scanner.damagedSections();
  }

  /** Returns the time on the continuous clock of a PTS near the latest picture's. */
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

  /** Reads what is left at the stream's end. */
  @Override
  public void close() throws IOException {
    scanner.finish();
  }

  /** Passes on what the scanner finds, and ends a sample that no section follows. */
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

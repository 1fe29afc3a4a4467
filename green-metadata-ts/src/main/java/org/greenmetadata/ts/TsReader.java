package org.greenmetadata.ts;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.Sample;
import org.greenmetadata.Variants;
import org.greenmetadata.internal.carriage.ContinuousClock;
import org.greenmetadata.internal.carriage.TargetsNote;
import org.greenmetadata.ts.internal.packets.Framer;
import org.greenmetadata.ts.internal.packets.Packets;
import org.greenmetadata.ts.internal.packets.Pmt;
import org.greenmetadata.ts.internal.packets.SectionAssembler;
import org.greenmetadata.ts.internal.packets.Timestamps;
import org.greenmetadata.ts.internal.reading.PictureHeaders;
import org.greenmetadata.ts.internal.reading.ProgramTables;
import org.jspecify.annotations.Nullable;

/**
 * Finds Green Metadata in a transport stream as it arrives, in constant memory. Write the stream to
 * it in pieces of any size; it may start anywhere. Damage is skipped, never thrown. Not
 * thread-safe.
 */
public final class TsReader extends OutputStream {
  private static final int MAX_HELD = 256;

  /** Takes what a reader finds, on the thread that writes. */
  public interface Listener {
    /** Comes before the first sample, and again if the format changes. */
    void onFormat(MetadataFormat format);

    /** Comes for each section, so at least once a second, with a time on the continuous clock. */
    void onSample(Sample sample);

    /** Comes for each picture in decoding order, with its time on the continuous clock. */
    default void onPicture(long time) {}
  }

  private final OptionalInt program;
  private final Listener listener;
  private final Framer framer = new Framer((bytes, at, framing) -> packet(bytes, at));
  private final ProgramTables programs = new ProgramTables();
  private final PictureHeaders pictures = new PictureHeaders();
  private final SectionAssembler sections = new SectionAssembler();
  private final ContinuousClock withoutPictures =
      new ContinuousClock(Timestamps.BITS, TsCodec.TIMESCALE);
  private final List<Sample> held = new ArrayList<>();
  private @Nullable Pmt pmt;
  private @Nullable Variants variants;
  private @Nullable MetadataFormat format;
  private byte @Nullable [] targetsNote;
  private int videoPid = -1;
  private int greenPid = -1;
  private long lastTime = Long.MIN_VALUE;
  private long damaged;

  /** Creates a reader for the first program that has Green Metadata. */
  public TsReader(Listener listener) {
    this.program = OptionalInt.empty();
    this.listener = listener;
  }

  /** Creates a reader for the program with this number. */
  public TsReader(int program, Listener listener) {
    this.program = OptionalInt.of(program);
    this.listener = listener;
  }

  /** Returns the number of sections skipped for a bad CRC, a bad syntax or a lost packet. */
  public long damagedSections() {
    return damaged + sections.abandoned();
  }

  /** Returns the time on the continuous clock of a PTS near the latest picture's. */
  public long timeOf(long pts) {
    return (pictures.clock.started() ? pictures.clock : withoutPictures).timeOf(pts);
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    push(ByteBuffer.wrap(bytes, offset, length));
  }

  /** Reads what is left at the stream's end. */
  @Override
  public void close() throws IOException {
    framer.finish();
    deliverHeld();
  }

  void push(ByteBuffer bytes) throws IOException {
    framer.push(bytes);
  }

  long endTime() {
    return pictures.clock.endTime();
  }

  /** A file's PMT can be known in advance, so that nothing before it is missed. */
  void use(Pmt next) {
    pmt = next;
    videoPid = next.videoPid();
    if (next.greenPid() < 0) {
      greenPid = -1;
      return;
    }
    greenPid = next.greenPid();
    targetsNote = next.targetsNote();
    byte[] descriptor = next.greenDescriptor();
    try {
      variants = descriptor == null ? null : TsCodec.decodeDescriptor(descriptor);
    } catch (GreenMetadataException e) {
      variants = null;
    }
  }

  private void packet(byte[] bytes, int at) {
    for (Pmt next : programs.push(bytes, at)) {
      if (pmt == null
          ? next.greenPid() >= 0 && program.orElse(next.program()) == next.program()
          : next.program() == pmt.program()) {
        use(next);
      }
    }
    int pid = Packets.pid(bytes, at);
    if (pid == videoPid && pictures.push(bytes, at)) {
      deliverHeld();
      listener.onPicture(pictures.time);
    } else if (pid == greenPid) {
      sections.push(bytes, at).forEach(this::section);
    }
  }

  private void section(byte[] section) {
    try {
      if (variants == null) {
        damaged++;
        return;
      }
      Sample sample = TsCodec.decodeSection(section, variants);
      int levels = sample.sets().get(0).levelCount();
      MetadataFormat current =
          new MetadataFormat(TsCodec.TIMESCALE, variants, TargetsNote.decode(targetsNote, levels));
      if (!current.equals(format)) {
        deliverHeld();
        format = current;
        listener.onFormat(current);
      }
      withoutPictures.next(sample.time(), sample.time());
      held.add(sample);
      // A section that goes back in time belongs to a restart that the next picture will show.
      if (timeOf(held.get(0).time()) >= lastTime || held.size() == MAX_HELD) {
        deliverHeld();
      }
    } catch (GreenMetadataException e) {
      damaged++;
    }
  }

  private void deliverHeld() {
    for (Sample sample : held) {
      lastTime = timeOf(sample.time());
      listener.onSample(sample.withTime(lastTime));
    }
    held.clear();
  }
}

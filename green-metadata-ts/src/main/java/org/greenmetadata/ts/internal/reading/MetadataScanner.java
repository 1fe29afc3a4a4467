package org.greenmetadata.ts.internal.reading;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.Sample;
import org.greenmetadata.Variants;
import org.greenmetadata.internal.carriage.ContinuousClock;
import org.greenmetadata.internal.carriage.TargetsNote;
import org.greenmetadata.ts.internal.packets.Framer;
import org.greenmetadata.ts.internal.packets.GreenSyntax;
import org.greenmetadata.ts.internal.packets.Packets;
import org.greenmetadata.ts.internal.packets.Pmt;
import org.greenmetadata.ts.internal.packets.SectionAssembler;
import org.greenmetadata.ts.internal.packets.Timestamps;
import org.jspecify.annotations.Nullable;

/**
 * Finds one program's Green Metadata sections and picture timestamps in a transport stream, in one
 * pass. Damaged sections are counted and skipped, and never cause an exception.
 */
public final class MetadataScanner {
  /** The most sections that wait for a picture to show whether the timestamps have restarted. */
  private static final int MAX_HELD = 256;

  /** Receives the findings. Times are in 90 kHz ticks, unwrapped and continued over restarts. */
  public interface Listener {
    void onFormat(MetadataFormat format);

    /** Takes a section's sample, and whether sections were lost since the previous one. */
    void onSample(Sample sample, boolean afterLoss);

    /**
     * Takes a picture that has a PTS, in decoding order, and whether the timestamps restart with
     * it.
     */
    void onPicture(long time, boolean restart);
  }

  private record HeldSection(Sample sample, boolean afterLoss) {}

  private final OptionalInt program;
  private final Listener listener;
  private final Framer framer = new Framer((bytes, at, framing) -> packet(bytes, at));
  private final ProgramTables programs = new ProgramTables();
  private final PictureClock pictures = new PictureClock();
  private final SectionAssembler sections = new SectionAssembler();
  private final ContinuityChecker continuity = new ContinuityChecker();
  private final ContinuousClock sectionClock =
      new ContinuousClock(Timestamps.BITS, Timestamps.TIMESCALE);
  private final List<HeldSection> held = new ArrayList<>();
  private @Nullable Pmt initialPmt;
  private @Nullable Pmt pmt;
  private @Nullable Variants variants;
  private @Nullable MetadataFormat format;

  /** The quality levels' PSNR targets, as the PMT's private data encodes them; null if absent. */
  private byte @Nullable [] targetsNote;

  private int videoPid = -1;
  private int greenPid = -1;
  private long lastTime = Long.MIN_VALUE;
  private long damagedSections;
  private boolean lostSinceLastSection;

  /** Scans the given program, or without a number the first that has Green Metadata. */
  public MetadataScanner(OptionalInt program, Listener listener) {
    this.program = program;
    this.listener = listener;
  }

  public void push(ByteBuffer bytes) throws IOException {
    framer.push(bytes);
  }

  public void finish() throws IOException {
    framer.finish();
    deliverHeld();
  }

  public long damagedSections() {
    return damagedSections + sections.abandoned();
  }

  /**
   * Converts a 33-bit PTS to the listener's time. The latest picture tells how often the PTS has
   * wrapped or restarted; before the first picture, the latest section does.
   */
  public long timeOf(long pts) {
    return (pictures.clock.started() ? pictures.clock : sectionClock).timeOf(pts);
  }

  /** Returns when the last picture so far ends, in ticks. */
  public long endTime() {
    return pictures.clock.endTime();
  }

  public OptionalInt program() {
    return pmt == null ? OptionalInt.empty() : OptionalInt.of(pmt.program());
  }

  public OptionalInt videoPid() {
    return videoPid < 0 ? OptionalInt.empty() : OptionalInt.of(videoPid);
  }

  /** Returns whether the latest PMT lists Green Metadata. */
  public boolean isAnnounced() {
    return greenPid >= 0;
  }

  /**
   * Takes the PMT that an earlier pass found, so that sections before its first copy are read too.
   */
  public void startWith(Pmt first) {
    initialPmt = first;
    use(first);
  }

  private void use(Pmt next) {
    pmt = next;
    videoPid = next.videoPid();
    if (initialPmt == null || next.programNumber() == initialPmt.programNumber()) {
      greenPid = next.greenPid();
    } else if (next.greenPid() < 0 && videoPid == initialPmt.videoPid()) {
      // After a program was renumbered, version 1.0 of this library went on writing sections on the
      // same PID without listing it in the PMT.
      return;
    } else {
      // A timeline has one set of display limits, so a renumbered part with other limits is
      // skipped. A caller can read that part by asking for its own program number.
      greenPid =
          Arrays.equals(next.greenDescriptor(), initialPmt.greenDescriptor())
              ? next.greenPid()
              : -1;
    }
    if (greenPid < 0) {
      lostSinceLastSection = true;
      return;
    }
    targetsNote = next.targetsNote();
    byte[] descriptor = next.greenDescriptor();
    try {
      variants = descriptor == null ? null : GreenSyntax.decodeDescriptor(descriptor);
    } catch (GreenMetadataException e) {
      variants = null;
    }
  }

  private void packet(byte[] bytes, int at) {
    for (Pmt next : programs.push(bytes, at)) {
      if (pmt == null
          ? next.greenPid() >= 0 && programs.matches(program, next.program())
          : next.program() == pmt.program()) {
        use(next);
      }
    }
    int pid = Packets.pid(bytes, at);
    int restarts = pictures.clock.restarts();
    if (pid == videoPid && pictures.push(bytes, at)) {
      deliverHeld();
      listener.onPicture(pictures.time, pictures.clock.restarts() > restarts);
    } else if (pid == greenPid && Packets.payloadStart(bytes, at) < at + Packets.SIZE) {
      lostSinceLastSection |= continuity.push(bytes, at) == ContinuityChecker.Step.JUMP;
      sections.push(bytes, at).forEach(this::section);
    }
  }

  private void section(byte[] section) {
    try {
      if (variants == null) {
        throw new GreenMetadataException("the stream has no descriptor");
      }
      Sample sample = GreenSyntax.decodeSection(section, variants);
      int levels = sample.sets().get(0).levelCount();
      MetadataFormat current =
          new MetadataFormat(
              Timestamps.TIMESCALE, variants, TargetsNote.decode(targetsNote, levels));
      if (!current.equals(format)) {
        deliverHeld();
        format = current;
        listener.onFormat(current);
      }
      sectionClock.next(sample.time(), sample.time());
      held.add(new HeldSection(sample, lostSinceLastSection));
      lostSinceLastSection = false;
      // A section that goes back in time, or follows a loss, may belong to a restart that only the
      // next picture will show.
      HeldSection first = held.get(0);
      if ((!first.afterLoss() && timeOf(first.sample().time()) >= lastTime)
          || held.size() == MAX_HELD) {
        deliverHeld();
      }
    } catch (GreenMetadataException e) {
      damagedSections++;
      lostSinceLastSection = true;
    }
  }

  private void deliverHeld() {
    for (HeldSection next : held) {
      lastTime = timeOf(next.sample().time());
      listener.onSample(next.sample().withTime(lastTime), next.afterLoss());
    }
    held.clear();
  }
}

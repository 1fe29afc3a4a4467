package org.greenmetadata.ts.internal.writing;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.Variants;
import org.greenmetadata.ts.internal.packets.Framer;
import org.greenmetadata.ts.internal.packets.Framing;
import org.greenmetadata.ts.internal.packets.NullPadding;
import org.greenmetadata.ts.internal.packets.Packets;
import org.greenmetadata.ts.internal.packets.Pmt;
import org.greenmetadata.ts.internal.packets.Timestamps;
import org.greenmetadata.ts.internal.reading.PictureClock;
import org.greenmetadata.ts.internal.reading.ProgramTables;
import org.greenmetadata.ts.internal.reading.VideoPause;
import org.greenmetadata.ts.internal.writing.DelayLine.Kind;
import org.jspecify.annotations.Nullable;

/**
 * Copies a transport stream, drops one program's earlier Green Metadata, and inserts the sections
 * of a {@link SectionPlanner}. A section must arrive before its picture, so packets wait in a delay
 * line until the pictures and the PCR after them are known. Times are in 90 kHz ticks.
 */
public final class Remultiplexer implements Framer.Sink {
  /** A PCR further than this from the pictures, or missing for this long, is not waited for. */
  private static final long LONGEST_WAIT_FOR_PCR = 12 * Timestamps.TIMESCALE;

  /** The most packets to hold back. The rest of the delay line is room for a PMT to grow. */
  private static final int MAX_HELD = DelayLine.MAX_PACKETS - 64;

  /** How far beyond a section's deadline the pictures are known before packets are written. */
  private static final long LOOK_AHEAD = Timestamps.TIMESCALE * 3 / 10;

  /** Just enough to know the picture whose section is due. */
  private static final long LOW_DELAY_LOOK_AHEAD = Timestamps.TIMESCALE / 20;

  /**
   * Once a live stream's next picture is this late, waiting packets are written by the timestamps
   * of other PIDs.
   */
  private static final long LONGEST_WAIT_FOR_PICTURE = Timestamps.TIMESCALE / 2;

  private record Pcr(long index, long value) {}

  private final Framer framer = new Framer(this);
  private final ProgramTables programs = new ProgramTables();
  private final PictureClock pictures = new PictureClock();
  private final VideoPause pause = new VideoPause();
  private final List<Pcr> newPcrs = new ArrayList<>();
  private final SectionPlanner planner;
  private final SectionPacer pacer;
  private final Interleaver interleaver;
  private final PmtRewriter rewriter;
  private final int program;
  private final int greenPid;
  private final NullPadding nullPadding;
  private @Nullable DelayLine line;
  private int pmtPid;
  private int pcrPid;
  private int videoPid;
  private int oldGreenPid = -1;
  private long restartIndex;
  private long nulls;
  private long position;
  private long lastPcr = Long.MIN_VALUE;
  private boolean opensSegment;
  private boolean lowDelay;

  /** The packet that last made the pause in the video longer. */
  private long pauseIndex = -1;

  private Remultiplexer(
      Pmt pmt,
      SectionPlanner planner,
      int greenPid,
      byte[] entry,
      NullPadding nullPadding,
      WritableByteChannel out) {
    this.planner = planner;
    this.pacer = new SectionPacer(planner, greenPid);
    this.interleaver =
        new Interleaver(pacer, new FramedOutput(out), nullPadding == NullPadding.PADDED);
    this.rewriter = new PmtRewriter(pmt.program(), programs, entry);
    this.program = pmt.program();
    this.greenPid = greenPid;
    this.nullPadding = nullPadding;
    follow(pmt);
  }

  /** Returns a remultiplexer that replaces the program's metadata by the planner's, on this PID. */
  public static Remultiplexer inserting(
      Pmt pmt, SectionPlanner planner, int pid, NullPadding nullPadding, WritableByteChannel out) {
    byte[] entry = Pmt.greenEntry(pid, planner.format.variants(), planner.targetsNote());
    return new Remultiplexer(pmt, planner, pid, entry, nullPadding, out);
  }

  /** Returns a remultiplexer that only removes the program's metadata. */
  public static Remultiplexer stripping(Pmt pmt, NullPadding nullPadding, WritableByteChannel out) {
    SectionPlanner noSections =
        new SectionPlanner(new MetadataFormat(1, Variants.DEFAULT, List.of()), Duration.ZERO);
    return new Remultiplexer(pmt, noSections, -1, new byte[0], nullPadding, out);
  }

  void trackPositions(PositionMap positions) {
    interleaver.positions = positions;
  }

  /**
   * Holds packets back as briefly as possible. Fewer sections then find a null packet to replace;
   * the others are inserted, and later null packets are dropped to make up for them.
   */
  public void useLowDelay() {
    lowDelay = true;
  }

  public void push(ByteBuffer bytes) throws IOException {
    framer.push(bytes);
    interleaver.flush();
  }

  public void finish() throws IOException {
    framer.finish();
    planner.finish(pictures.clock.endTime());
    placePcrs(0);
    interleaver.finish(line);
  }

  @Override
  public void packet(byte[] bytes, int at, Framing framing) throws IOException {
    if (line == null) {
      line = new DelayLine(framing);
    }
    opensSegment |= interleaver.positions.arrive(position, line.tail);
    position += framing.size;
    int pid = Packets.pid(bytes, at);
    if (pid == oldGreenPid) {
      if (interleaver.padded) {
        System.arraycopy(Packets.empty(Packets.NULL_PID), 0, bytes, at, Packets.SIZE);
        line.add(bytes, at, Kind.FREED);
      }
    } else if (pid == greenPid) {
      throw new GreenMetadataException("the PID " + pid + " is in use", position - framing.size);
    } else if (pid == Packets.NULL_PID) {
      line.add(bytes, at, Kind.NULL);
      interleaver.padded |=
          nullPadding == NullPadding.DETECT && NullPadding.suggestsPadding(++nulls, line.tail);
    } else {
      inspect(line, line.add(bytes, at, Kind.PLAIN), bytes, at, pid);
    }
    if (line.tail - line.head > MAX_HELD) {
      placePcrs(0);
      interleaver.writeUpTo(line, line.head + 1024);
    }
  }

  @Override
  public int takeContinuations(byte[] bytes, int at, int most) {
    if (line == null
        || videoPid < 0
        || pictures.isInsideHeader()
        || programs.follows(videoPid)
        || videoPid == pmtPid
        || videoPid == greenPid
        || videoPid == oldGreenPid
        || videoPid == Packets.NULL_PID) {
      return 0;
    }
    long room =
        Math.min(
            Math.min(line.room(), MAX_HELD - (line.tail - line.head)),
            (interleaver.positions.nextPosition() - position) / Packets.SIZE);
    int count = Packets.countContinuations(bytes, at, (int) Math.min(most, room), videoPid);
    line.addPlain(bytes, at, count);
    position += (long) count * Packets.SIZE;
    return count;
  }

  @Override
  public void junk(byte[] bytes, int from, int length) throws IOException {
    position += length;
    interleaver.junk(line, bytes, from, length);
  }

  private void inspect(DelayLine packets, long index, byte[] bytes, int at, int pid)
      throws IOException {
    if (programs.follows(pid)) {
      table(bytes, at, pid);
    }
    if (pid == pcrPid && Packets.pcr(bytes, at) >= 0) {
      newPcrs.add(new Pcr(index, Packets.pcr(bytes, at)));
    }
    if (pid == pmtPid) {
      rewriter.push(packets);
    } else if (pid == videoPid) {
      int restarts = pictures.clock.restarts();
      long previousShift = pictures.time - pictures.pts;
      if (pictures.push(bytes, at)) {
        boolean restarted = pictures.clock.restarts() > restarts;
        if (restarted) {
          packets.mark(index, Kind.RESTART);
          restartIndex = index + 1;
        }
        pause.picture(pictures.clock.decodingTime());
        placePcrs(restarted ? Timestamps.signed(pictures.time - pictures.pts - previousShift) : 0);
        picture(packets, index);
      }
    }
    // DETECT means a live stream, whose output must go on while its video pauses. A file's
    // packets wait for the next picture.
    if (nullPadding == NullPadding.DETECT
        && pause.push(bytes, at)
        && pause.overdue() > LONGEST_WAIT_FOR_PICTURE) {
      passWithoutPicture(packets, index);
    }
  }

  /** Writes the packets that would leave the delay line if a picture arrived now. */
  private void passWithoutPicture(DelayLine packets, long index) throws IOException {
    placePcrs(0);
    if (pictures.clock.started()) {
      planner.planUpTo(streamTime() - planner.sampleDelay);
      pacer.dts.add(index, streamTime());
      interleaver.writeUpTo(packets, pacer.dts.lastIndexUpTo(plannedUpTo(streamTime())));
    } else {
      interleaver.writeUpTo(packets, pauseIndex);
    }
    pauseIndex = index;
  }

  /**
   * Returns the last picture's decoding time, plus the length of the pause if a live stream's video
   * has paused.
   */
  private long streamTime() {
    return pictures.clock.decodingTime()
        + (pause.overdue() > LONGEST_WAIT_FOR_PICTURE ? pause.elapsed() : 0);
  }

  /**
   * Returns the time up to which all sections are planned once the stream has reached {@code now}.
   */
  private long plannedUpTo(long now) {
    long lookAhead =
        lowDelay
            ? LOW_DELAY_LOOK_AHEAD
            : LOOK_AHEAD + (interleaver.padded ? SectionPacer.NULL_WINDOW : 0);
    return now - planner.sampleDelay - planner.lead() - lookAhead;
  }

  private void table(byte[] bytes, int at, int pid) {
    for (Pmt pmt : programs.push(bytes, at)) {
      if (pmt.program() == program) {
        follow(pmt);
      }
    }
    if (pid == Packets.PAT_PID && programs.pmtPid(program) >= 0) {
      pmtPid = programs.pmtPid(program);
    }
  }

  private void picture(DelayLine packets, long index) throws IOException {
    long now = pictures.clock.decodingTime();
    pacer.dts.add(index, now);
    if (opensSegment) {
      opensSegment = false;
      // If the first pictures are shown too soon after the PCR for their sections to arrive in
      // time, those sections go into the segment before.
      long clock = lastPcr == Long.MIN_VALUE ? Long.MIN_VALUE / 2 : Math.min(now, lastPcr);
      planner.openSegment(
          Math.max(pictures.time, clock + planner.lead() + (long) SectionPacer.MARGIN), index);
    }
    planner.picture(pictures.time, pictures.pts, restartIndex, now);
    long planned = plannedUpTo(now);
    long last = pacer.dts.lastIndexUpTo(planned);
    if (pcrPid != Packets.NULL_PID) {
      last =
          Math.max(
              Math.min(last, pacer.pcr.lastIndexUpTo(planned)),
              pacer.dts.lastIndexUpTo(planned - LONGEST_WAIT_FOR_PCR));
    }
    interleaver.writeUpTo(packets, last);
  }

  /**
   * Converts the new PCRs to the pictures' unwrapped clock, and hands them to the pacer. Where the
   * timestamps restart by {@code jump} ticks, a PCR may be from before or after the restart, and is
   * taken for whichever brings it nearer to the pictures.
   */
  private void placePcrs(long jump) {
    long now = streamTime();
    for (Pcr pcr : newPcrs) {
      long after = pictures.clock.timeOf(pcr.value());
      long time =
          after > now && Math.abs(after - jump - now) < after - now + Timestamps.TIMESCALE
              ? after - jump
              : after;
      if (pictures.clock.started() && Math.abs(time - now) < LONGEST_WAIT_FOR_PCR) {
        pacer.pcr.add(pcr.index(), time);
        lastPcr = time;
      }
    }
    newPcrs.clear();
  }

  private void follow(Pmt pmt) {
    pmtPid = pmt.pid;
    pcrPid = pmt.pcrPid();
    videoPid = pmt.videoPid();
    // In a spliced stream, old sections can come before the PMT that lists them again.
    if (pmt.greenPid() >= 0 || pmt.pids().anyMatch(pid -> pid == oldGreenPid)) {
      oldGreenPid = pmt.greenPid();
    }
  }
}

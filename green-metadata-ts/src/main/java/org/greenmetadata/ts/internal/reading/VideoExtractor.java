package org.greenmetadata.ts.internal.reading;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.greenmetadata.ts.internal.packets.Framer;
import org.greenmetadata.ts.internal.packets.Framing;
import org.greenmetadata.ts.internal.packets.Packets;
import org.greenmetadata.ts.internal.packets.Pmt;
import org.jspecify.annotations.Nullable;

/**
 * Demultiplexes one program's coded video from a transport stream, for a decoder. It follows the
 * video to another PID or codec, and reports where bytes were lost. It times pictures with the same
 * {@link PictureClock} as the metadata's writer and reader, so a time means the same picture to
 * all.
 */
public final class VideoExtractor {
  public static final long NO_TIME = Long.MIN_VALUE;

  /** A longer PES packet is handed over in parts. */
  private static final int MAX_PART = 1 << 22;

  /** What happened to the video between a part and the previous one, from mildest to worst. */
  public enum Discontinuity {
    NONE,
    /** Packets are missing, maybe only whole pictures. */
    LOSS,
    /** The part before is damaged or cut short. */
    DAMAGE,
    /** The video has moved to another PID or codec. */
    SWITCH
  }

  /**
   * The payload of a video PES packet, or a piece of one. The presentation and decoding times, in
   * 90 kHz ticks, belong to the first picture that starts in it, and may be {@link #NO_TIME}.
   */
  public record Part(
      ByteBuffer bytes, Pmt pmt, Discontinuity discontinuity, long time, long decodingTime) {}

  private final Framer framer = new Framer(new Sink());
  private final ProgramTables programs = new ProgramTables();
  private final PictureClock pictures = new PictureClock();
  private final ArrayDeque<Part> parts = new ArrayDeque<>();

  private ContinuityChecker continuity = new ContinuityChecker();
  private Pmt pmt;
  private int videoPid;
  private byte[] pending = new byte[1 << 16];
  private int length;
  private boolean startsWithHeader;
  private Discontinuity discontinuity = Discontinuity.LOSS;
  private long time = NO_TIME;
  private long decodingTime = NO_TIME;
  private boolean started;
  private boolean lastWasVideo;
  private long junkBytes;

  /** Takes the program's first PMT, so that pictures before it are not missed. */
  public VideoExtractor(Pmt first) {
    pmt = first;
    videoPid = first.videoPid();
  }

  /**
   * Returns the first PMT whose video has this PID, reading no further than that; null for none.
   */
  public static @Nullable Pmt findProgram(SeekableByteChannel channel, int videoPid)
      throws IOException {
    ProgramTables tables = new ProgramTables();
    List<Pmt> found = new ArrayList<>();
    Framer finder =
        new Framer(
            (bytes, at, framing) ->
                tables.push(bytes, at).stream()
                    .filter(pmt -> pmt.videoPid() == videoPid)
                    .forEach(found::add));
    byte[] block = new byte[1 << 16];
    channel.position(0);
    for (int count = 0; count >= 0 && found.isEmpty(); ) {
      count = channel.read(ByteBuffer.wrap(block));
      finder.push(ByteBuffer.wrap(block, 0, Math.max(0, count)));
    }
    finder.finish();
    return found.isEmpty() ? null : found.get(0);
  }

  public void push(ByteBuffer bytes) throws IOException {
    framer.push(bytes);
  }

  /**
   * Ends the stream, and queues an empty part whose discontinuity says if the last data is whole.
   */
  public void finish() throws IOException {
    framer.finish();
    endPart(Discontinuity.NONE);
    parts.add(new Part(ByteBuffer.allocate(0), pmt, discontinuity, NO_TIME, NO_TIME));
  }

  /** Returns the next part that is complete, or null. */
  public @Nullable Part poll() {
    return parts.poll();
  }

  /** Returns when the last picture so far ends. */
  public long endTime() {
    return pictures.clock.endTime();
  }

  public long damagedStamps() {
    return pictures.damagedStamps;
  }

  /** Returns how many bytes after the first picture belonged to no packet. */
  public long junkBytes() {
    return junkBytes;
  }

  private void follow(Pmt next) {
    if (next.videoPid() != videoPid || next.videoType() != pmt.videoType()) {
      endPart(Discontinuity.SWITCH);
      continuity = new ContinuityChecker();
      started = false;
    }
    pmt = next;
    videoPid = next.videoPid();
  }

  private void video(byte[] bytes, int at) {
    int start = Packets.payloadStart(bytes, at);
    if (start == at + Packets.SIZE) {
      pictures.push(bytes, at);
      return;
    }
    boolean startsUnit = Packets.startsUnit(bytes, at);
    // Players differ on whether to drop a repeated packet, so a repeat is treated like a loss.
    boolean continuous = continuity.push(bytes, at) == ContinuityChecker.Step.NEXT;
    // The clock gets damaged packets too, as it does when metadata is written or read.
    boolean timed = pictures.push(bytes, at);

    if (Packets.isScrambled(bytes, at)) {
      endPart(Discontinuity.DAMAGE);
      return;
    }
    if (!continuous) {
      endPart(startsUnit ? Discontinuity.LOSS : Discontinuity.DAMAGE);
    } else if (startsUnit || length > MAX_PART) {
      endPart(Discontinuity.NONE);
    }
    started |= startsUnit;
    startsWithHeader |= startsUnit;
    if (started) {
      append(bytes, start, at + Packets.SIZE - start);
    }
    if (timed) {
      time = pictures.time;
      decodingTime = pictures.clock.decodingTime();
    }
    if (Packets.hasError(bytes, at)) {
      endPart(Discontinuity.DAMAGE);
    }
  }

  private void append(byte[] bytes, int from, int count) {
    if (length + count > pending.length) {
      pending = Arrays.copyOf(pending, 2 * pending.length);
    }
    System.arraycopy(bytes, from, pending, length, count);
    length += count;
  }

  /** Queues the pending bytes as a part, and notes the discontinuity that follows them. */
  private void endPart(Discontinuity next) {
    int start = startsWithHeader ? PesHeaders.payloadStart(pending, length) : 0;
    if (start < 0) {
      noteDiscontinuity(Discontinuity.LOSS);
    } else if (length > start) {
      parts.add(
          new Part(
              ByteBuffer.wrap(Arrays.copyOfRange(pending, start, length)),
              pmt,
              discontinuity,
              time,
              decodingTime));
      discontinuity = Discontinuity.NONE;
    }
    noteDiscontinuity(next);
    length = 0;
    startsWithHeader = false;
    time = NO_TIME;
    decodingTime = NO_TIME;
  }

  /** Keeps the worst of the discontinuities between two parts. */
  private void noteDiscontinuity(Discontinuity next) {
    discontinuity = next.compareTo(discontinuity) > 0 ? next : discontinuity;
  }

  private final class Sink implements Framer.Sink {
    @Override
    public void packet(byte[] bytes, int at, Framing framing) {
      int pid = Packets.pid(bytes, at);
      if (programs.follows(pid)) {
        programs.push(bytes, at).stream()
            .filter(next -> next.program() == pmt.program())
            .forEach(VideoExtractor.this::follow);
      }
      lastWasVideo = pid == videoPid;
      if (lastWasVideo) {
        video(bytes, at);
      }
    }

    @Override
    public void junk(byte[] bytes, int from, int count) {
      if (pictures.clock.started()) {
        junkBytes += count;
        // The damage may have begun inside the last packet.
        if (lastWasVideo) {
          endPart(Discontinuity.DAMAGE);
        }
      }
    }
  }
}

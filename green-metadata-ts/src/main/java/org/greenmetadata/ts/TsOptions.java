package org.greenmetadata.ts;

import java.time.Duration;
import java.util.BitSet;
import java.util.OptionalInt;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Checks;
import org.greenmetadata.ts.internal.packets.Packets;
import org.greenmetadata.ts.internal.packets.Pmt;

/** Where Green Metadata goes in a transport stream. Immutable; {@code with} returns a copy. */
public final class TsOptions {
  /** The first program with pictures, any free PID, and samples that come before their pictures. */
  public static final TsOptions DEFAULT =
      new TsOptions(OptionalInt.empty(), OptionalInt.empty(), Duration.ZERO, false);

  final OptionalInt program;
  final OptionalInt pid;
  final Duration sampleDelay;
  final boolean lowDelay;

  private TsOptions(OptionalInt program, OptionalInt pid, Duration sampleDelay, boolean lowDelay) {
    this.lowDelay = lowDelay;
    this.program = program;
    this.pid = pid;
    this.sampleDelay = sampleDelay;
  }

  /** Picks the program by its number, 1 to 65535. */
  public TsOptions withProgram(int number) {
    return new TsOptions(
        OptionalInt.of(Checks.range("the program number", number, 1, 0xFFFF)),
        pid,
        sampleDelay,
        lowDelay);
  }

  /** Sets the metadata's PID, 32 to 8190, which the stream must not use otherwise. */
  public TsOptions withPid(int pid) {
    return new TsOptions(
        program,
        OptionalInt.of(Checks.range("the PID", pid, 0x20, Packets.NULL_PID - 1)),
        sampleDelay,
        lowDelay);
  }

  /**
   * For a live {@link TsInserter}: by how much a sample may come after its picture's packets, which
   * is the generator's look-ahead. The stream is held back that much longer, 10 s at most.
   */
  public TsOptions withSampleDelay(Duration delay) {
    Checks.range("the sample delay in ms", delay.toMillis(), 0, 10_000);
    return new TsOptions(program, pid, delay, lowDelay);
  }

  /**
   * Makes a {@link TsInserter} hold the stream for about 0.2 s. A constant rate is then kept only
   * on average.
   */
  public TsOptions withLowDelay() {
    return new TsOptions(program, pid, sampleDelay, true);
  }

  /** Returns the PID to use: the one asked for, the one of earlier metadata, or a free one. */
  int pidFor(Pmt pmt, BitSet used) throws GreenMetadataException {
    int chosen =
        pid.orElse(
            pmt.greenPid() >= 0
                ? pmt.greenPid()
                : used.nextClearBit(Math.max(0x20, pmt.videoPid())));
    // 0x1FFB and up belong to ATSC, DOCSIS and null packets.
    chosen = !pid.isPresent() && chosen > 0x1FF0 ? used.nextClearBit(0x20) : chosen;
    if (chosen >= Packets.NULL_PID || (used.get(chosen) && chosen != pmt.greenPid())) {
      throw new GreenMetadataException("the PID " + chosen + " is in use");
    }
    return chosen;
  }
}

package org.greenmetadata.ts;

import java.time.Duration;
import java.util.BitSet;
import java.util.OptionalInt;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Checks;
import org.greenmetadata.ts.internal.packets.Packets;
import org.greenmetadata.ts.internal.packets.Pmt;

/**
 * Says which program of a transport stream gets Green Metadata, on which PID, and how long a live
 * stream may be held back. Immutable; each {@code with} method returns a copy.
 */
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

  /**
   * Selects the program.
   *
   * @param number the {@code program_number} in the PAT, 1 to 65535
   * @return a copy with that program
   * @throws IllegalArgumentException if the number is out of range
   */
  public TsOptions withProgram(int number) {
    return new TsOptions(
        OptionalInt.of(Checks.range("the program number", number, 1, 0xFFFF)),
        pid,
        sampleDelay,
        lowDelay);
  }

  /**
   * Sets the PID on which metadata is written.
   *
   * @param pid a PID from 32 to 8190 that the stream does not use for anything else
   * @return a copy with that PID
   * @throws IllegalArgumentException if the PID is out of range
   */
  public TsOptions withPid(int pid) {
    return new TsOptions(
        program,
        OptionalInt.of(Checks.range("the PID", pid, 0x20, Packets.NULL_PID - 1)),
        sampleDelay,
        lowDelay);
  }

  /**
   * Lets samples reach a {@link TsInserter} after their pictures' packets, as a live generator's
   * look-ahead requires. The inserter holds the stream back that much longer.
   *
   * @param delay how late a sample may be, in stream time from 0 to 10 s
   * @return a copy with that delay
   * @throws IllegalArgumentException if the delay is out of range
   */
  public TsOptions withSampleDelay(Duration delay) {
    Checks.range("the sample delay in ms", delay.toMillis(), 0, 10_000);
    return new TsOptions(program, pid, delay, lowDelay);
  }

  /**
   * Makes a {@link TsInserter} hold the stream back for only about 0.2 s. A constant bit rate is
   * then kept only on average.
   *
   * @return a copy with low delay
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
    // The highest PIDs are avoided, because ATSC, DOCSIS and null packets use some of them.
    chosen = !pid.isPresent() && chosen > 0x1FF0 ? used.nextClearBit(0x20) : chosen;
    if (chosen >= Packets.NULL_PID || (used.get(chosen) && chosen != pmt.greenPid())) {
      throw new GreenMetadataException("the PID " + chosen + " is in use");
    }
    return chosen;
  }
}

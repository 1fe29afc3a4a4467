package org.greenmetadata.ts;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Follows the PAT and the PMTs. */
final class Programs {
  /** A capture may list programs that it does not hold, so the wait for their PMTs is bounded. */
  private static final int PMTS_TO_WAIT = 3;

  private final @Nullable SectionAssembler[] assemblers = new SectionAssembler[1 << 13];
  private final Map<Integer, Integer> pmtPids = new LinkedHashMap<>();
  private final Map<Integer, Pmt> pmts = new HashMap<>();
  private final Map<Integer, Integer> timesSeen = new HashMap<>();

  Programs() {
    assemblers[0] = new SectionAssembler();
  }

  /** Returns whether a PID carries the PAT or a PMT. Asking first saves work on all others. */
  boolean follows(int pid) {
    return assemblers[pid] != null;
  }

  /** Takes any packet, and returns the PMTs that it completes. */
  List<Pmt> push(byte[] bytes, int at) {
    int pid = Packets.pid(bytes, at);
    SectionAssembler assembler = assemblers[pid];
    if (assembler == null) {
      return List.of();
    }
    List<Pmt> found = new ArrayList<>();
    for (byte[] section : assembler.push(bytes, at)) {
      Pmt pmt = Pmt.parse(pid, section);
      if (pid == 0) {
        readPat(section);
      } else if (pmt != null && pmt.isCurrent() && pmtPid(pmt.program()) == pid) {
        pmts.put(pmt.program(), pmt);
        timesSeen.merge(pmt.program(), 1, Integer::sum);
        found.add(pmt);
      }
    }
    return found;
  }

  /** Returns the PID of a program's PMT, or -1. */
  int pmtPid(int program) {
    return pmtPids.getOrDefault(program, -1);
  }

  /** Returns the program numbers in the PAT's order. */
  Set<Integer> numbers() {
    return pmtPids.keySet();
  }

  /** Returns every PID that a table names. */
  IntStream pids() {
    return IntStream.concat(
        pmtPids.values().stream().mapToInt(pid -> pid),
        pmts.values().stream().flatMapToInt(Pmt::pids));
  }

  /**
   * Returns the PMT of the given program, or else of the first that fits; null while that is open.
   *
   * @param patient whether more PMTs may come
   */
  @Nullable Pmt choose(OptionalInt program, Predicate<Pmt> fits, boolean patient) {
    boolean complete = pmts.keySet().containsAll(numbers());
    for (int number : numbers()) {
      Pmt pmt = pmts.get(number);
      if (pmt != null && program.orElse(number) == number && fits.test(pmt)) {
        return complete || !patient || timesSeen.getOrDefault(number, 0) >= PMTS_TO_WAIT
            ? pmt
            : null;
      }
    }
    return null;
  }

  private void readPat(byte[] section) {
    if (section.length < 12
        || section[0] != 0
        || (section[5] & 1) == 0
        || !Sections.isIntact(section)) {
      return;
    }
    for (int at = 8; at + 8 <= section.length; at += 4) {
      int program = Packets.bits(section, at, 16);
      int pid = Packets.bits(section, at + 2, 13);
      if (program != 0 && pid != Packets.NULL_PID) {
        pmtPids.put(program, pid);
        if (assemblers[pid] == null) {
          assemblers[pid] = new SectionAssembler();
        }
      }
    }
  }
}

package org.greenmetadata.ts.internal.reading;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.greenmetadata.ts.internal.packets.Packets;
import org.greenmetadata.ts.internal.packets.Pmt;
import org.greenmetadata.ts.internal.packets.SectionAssembler;
import org.greenmetadata.ts.internal.packets.Sections;
import org.jspecify.annotations.Nullable;

/**
 * Follows a transport stream's program association table (PAT) and program map tables (PMTs). Where
 * a PAT replaces a program number by a new one, as at the join of two recordings, the two count as
 * one program, which is known by its first number.
 */
public final class ProgramTables {
  /**
   * How many copies of the wanted PMT may pass while other programs' PMTs are awaited. A capture
   * may list programs that it does not hold.
   */
  private static final int PMTS_TO_WAIT = 3;

  private static final int PAT_TABLE_ID = 0;
  private static final int LAST_SECTION_NUMBER_AT = 7;
  private static final int PAT_ENTRIES_AT = 8;
  private static final int PAT_ENTRY_BYTES = 4;

  private final @Nullable SectionAssembler[] assemblers = new SectionAssembler[Packets.PID_COUNT];
  private final Map<Integer, Integer> pmtPids = new LinkedHashMap<>();
  private final Map<Integer, Pmt> pmts = new HashMap<>();
  private final Map<Integer, Integer> timesSeen = new HashMap<>();

  /** For each program_number seen, the number that its program had first. */
  private final Map<Integer, Integer> firstNumbers = new HashMap<>();

  private Set<Integer> numbersInLastPat = Set.of();

  public ProgramTables() {
    assemblers[Packets.PAT_PID] = new SectionAssembler();
  }

  /** Returns whether a PID carries the PAT or a PMT. Packets of other PIDs need not be pushed. */
  public boolean follows(int pid) {
    return assemblers[pid] != null;
  }

  /** Takes any packet, and returns the PMTs that it completes. */
  public List<Pmt> push(byte[] bytes, int at) {
    int pid = Packets.pid(bytes, at);
    SectionAssembler assembler = assemblers[pid];
    if (assembler == null) {
      return List.of();
    }
    List<Pmt> found = new ArrayList<>();
    for (byte[] section : assembler.push(bytes, at)) {
      Pmt pmt = Pmt.parse(pid, section, this::programOf);
      if (pid == Packets.PAT_PID) {
        readPat(section);
      } else if (pmt != null && Sections.isCurrent(section) && pmtPid(pmt.program()) == pid) {
        pmts.put(pmt.program(), pmt);
        timesSeen.merge(pmt.program(), 1, Integer::sum);
        found.add(pmt);
      }
    }
    return found;
  }

  /** Returns the first number of the program that has, or once had, this program_number. */
  public int programOf(int number) {
    return firstNumbers.getOrDefault(number, number);
  }

  /** Returns whether this is the wanted program; true if no program in particular is wanted. */
  boolean matches(OptionalInt wanted, int program) {
    return !wanted.isPresent() || programOf(wanted.getAsInt()) == program;
  }

  /** Returns the PID of a program's PMT, or -1. */
  public int pmtPid(int program) {
    return pmtPids.getOrDefault(program, -1);
  }

  /** Returns the program numbers in the PAT's order. */
  Set<Integer> numbers() {
    return pmtPids.keySet();
  }

  /** Returns every PID that a table names. */
  public IntStream pids() {
    return IntStream.concat(
        pmtPids.values().stream().mapToInt(pid -> pid),
        pmts.values().stream().flatMapToInt(Pmt::pids));
  }

  /**
   * Returns the PMT of the given program, or else of the first in the PAT that fits; null if there
   * is none yet.
   *
   * @param moreMayCome whether to return null for a while as long as other programs' PMTs are
   *     missing
   */
  public @Nullable Pmt choose(OptionalInt program, Predicate<Pmt> fits, boolean moreMayCome) {
    boolean complete = pmts.keySet().containsAll(numbers());
    for (int number : numbers()) {
      Pmt pmt = pmts.get(number);
      if (pmt != null && matches(program, number) && fits.test(pmt)) {
        return complete || !moreMayCome || timesSeen.getOrDefault(number, 0) >= PMTS_TO_WAIT
            ? pmt
            : null;
      }
    }
    return null;
  }

  private void readPat(byte[] section) {
    if (section.length < PAT_ENTRIES_AT + Sections.CRC
        || section[0] != PAT_TABLE_ID
        || !Sections.isCurrent(section)
        || !Sections.isIntact(section)) {
      return;
    }
    Map<Integer, Integer> entries = new LinkedHashMap<>();
    for (int at = PAT_ENTRIES_AT;
        at + PAT_ENTRY_BYTES + Sections.CRC <= section.length;
        at += PAT_ENTRY_BYTES) {
      int number = Packets.bits(section, at, 16);
      int pid = Packets.bits(section, at + 2, 13);
      if (number != 0 && pid != Packets.NULL_PID) {
        entries.put(number, pid);
        if (assemblers[pid] == null) {
          assemblers[pid] = new SectionAssembler();
        }
      }
    }
    // If the PAT has several sections, one alone does not show which programs have gone.
    renumber(section[LAST_SECTION_NUMBER_AT] == 0 ? entries.keySet() : Set.of());
    for (Map.Entry<Integer, Integer> entry : entries.entrySet()) {
      firstNumbers.putIfAbsent(entry.getKey(), entry.getKey());
      pmtPids.put(programOf(entry.getKey()), entry.getValue());
    }
  }

  /**
   * Takes each new program number for the successor of one that has left the PAT, in the PAT's
   * order.
   */
  private void renumber(Set<Integer> now) {
    Iterator<Integer> gone =
        numbersInLastPat.stream().filter(number -> !now.contains(number)).iterator();
    Set<Integer> taken = new HashSet<>(now);
    for (int number : now) {
      boolean succeeds = !firstNumbers.containsKey(number) && gone.hasNext();
      int program = programOf(succeeds ? gone.next() : number);
      // Two numbers that are listed together are two programs.
      firstNumbers.put(number, taken.add(program) ? program : number);
    }
    numbersInLastPat = now;
  }
}

package org.greenmetadata.ts.internal.packets;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Variants;
import org.greenmetadata.internal.carriage.TargetsNote;
import org.jspecify.annotations.Nullable;

/**
 * One section of a program map table (PMT), which lists a program's elementary streams. It finds
 * the video and the Green Metadata stream, and makes a copy of the section with another metadata
 * entry.
 */
public final class Pmt {
  /** MPEG-1, 2 and 4, H.264, HEVC, VVC, AVS, AVS2, AVS3, Dirac, encrypted H.264 and VC-1. */
  private static final Set<Integer> VIDEO_TYPES =
      Set.of(0x01, 0x02, 0x10, 0x1B, 0x24, 0x33, 0x42, 0xD2, 0xD4, 0xD1, 0xDB, 0xEA);

  private static final int MAX_SECTION = 1024;

  /** Far above the PIDs that muxers give out, and below those that ATSC and DOCSIS reserve. */
  private static final int UNUSUAL_PID = 0x1E2C;

  private static final byte DOLBY_VISION_TAG = (byte) 0xB0;
  private static final int DOLBY_VISION_PROFILE_AT = 4;
  private static final int TABLE_ID = 2;
  private static final int PROGRAM_NUMBER_AT = 3;
  private static final int PCR_PID_AT = 8;
  private static final int PROGRAM_INFO_LENGTH_AT = 10;
  private static final int PROGRAM_INFO_AT = 12;

  // In an entry of the stream loop, which starts with its stream_type.
  private static final int ELEMENTARY_PID_AT = 1;
  private static final int ES_INFO_LENGTH_AT = 3;
  private static final int ES_INFO_AT = 5;
  private static final int RESERVED_BEFORE_PID = 0xE000;
  private static final int RESERVED_BEFORE_LENGTH = 0xF000;

  /**
   * The tag of the private descriptor that holds the levels' PSNR targets. Its length, {@link
   * #NOTE_MARK} and the {@link TargetsNote} follow.
   */
  private static final byte NOTE_TAG = (byte) 0xE7;

  private static final byte[] NOTE_MARK = {'g', 'm', 't', 'g'};
  private static final int NOTE_AT = 2 + NOTE_MARK.length;

  /** The PID that this section came on. */
  public final int pid;

  public final byte[] section;
  private final int program;
  private final List<Elementary> streams = new ArrayList<>();
  private final int programLoopEnd;

  /** An entry of the stream loop, and where it lies in the section. */
  private record Elementary(int type, int pid, int start, int end) {}

  private Pmt(int pid, byte[] section, IntUnaryOperator programs) {
    this.pid = pid;
    this.section = section;
    this.program = programs.applyAsInt(programNumber());
    this.programLoopEnd = PROGRAM_INFO_AT + Packets.bits(section, PROGRAM_INFO_LENGTH_AT, 12);
    for (int at = programLoopEnd;
        at + ES_INFO_AT <= section.length - Sections.CRC;
        at = streams.get(streams.size() - 1).end()) {
      streams.add(
          new Elementary(
              section[at] & 0xFF,
              Packets.bits(section, at + ELEMENTARY_PID_AT, 13),
              at,
              at + ES_INFO_AT + Packets.bits(section, at + ES_INFO_LENGTH_AT, 12)));
    }
  }

  /**
   * Parses a section, and returns null if it is not a PMT or is damaged.
   *
   * @param programs maps a program_number to the program's first number, for {@link #program}
   */
  public static @Nullable Pmt parse(int pid, byte[] section, IntUnaryOperator programs) {
    if (section.length < PROGRAM_INFO_AT + Sections.CRC
        || section[0] != TABLE_ID
        || !Sections.isIntact(section)) {
      return null;
    }
    Pmt pmt = new Pmt(pid, section, programs);
    int end =
        pmt.streams.isEmpty() ? pmt.programLoopEnd : pmt.streams.get(pmt.streams.size() - 1).end();
    return end <= section.length - Sections.CRC ? pmt : null;
  }

  /**
   * Returns the program's first number in the stream. It differs from {@link #programNumber} after
   * a join of two recordings has renumbered the program.
   */
  public int program() {
    return program;
  }

  public int programNumber() {
    return Packets.bits(section, PROGRAM_NUMBER_AT, 16);
  }

  public int pcrPid() {
    return Packets.bits(section, PCR_PID_AT, 13);
  }

  public IntStream pids() {
    return IntStream.concat(
        IntStream.of(pid, pcrPid()), streams.stream().mapToInt(Elementary::pid));
  }

  /** Returns the first video's PID, or -1. */
  public int videoPid() {
    return streams.stream()
        .filter(s -> VIDEO_TYPES.contains(s.type()))
        .mapToInt(Elementary::pid)
        .findFirst()
        .orElse(-1);
  }

  public List<Integer> videoPids() {
    return streams.stream()
        .filter(s -> VIDEO_TYPES.contains(s.type()))
        .map(Elementary::pid)
        .collect(Collectors.toList());
  }

  /** Returns the first video's stream_type, or -1. */
  public int videoType() {
    return streams.stream()
        .mapToInt(Elementary::type)
        .filter(VIDEO_TYPES::contains)
        .findFirst()
        .orElse(-1);
  }

  /** Returns the Dolby Vision profile that a descriptor gives the video, or -1. */
  public int dolbyVisionProfile() {
    return descriptorsOf(videoPid()).stream()
        .filter(
            descriptor ->
                descriptor[0] == DOLBY_VISION_TAG
                    && descriptor.length > DOLBY_VISION_PROFILE_AT + 1)
        .mapToInt(descriptor -> (descriptor[DOLBY_VISION_PROFILE_AT] & 0xFF) >> 1)
        .findFirst()
        .orElse(-1);
  }

  /** Returns the metadata's PID, or -1. */
  public int greenPid() {
    return streams.stream()
        .filter(s -> s.type() == GreenSyntax.STREAM_TYPE)
        .mapToInt(Elementary::pid)
        .findFirst()
        .orElse(-1);
  }

  /**
   * Returns the green extension descriptor, or null. Writers differ on where they put it, so the
   * descriptor loops of the metadata stream, the program and the video are searched in turn.
   */
  public byte @Nullable [] greenDescriptor() {
    return Stream.of(
            descriptorsOf(greenPid()),
            descriptors(PROGRAM_INFO_AT, programLoopEnd),
            descriptorsOf(videoPid()))
        .flatMap(List::stream)
        .filter(GreenSyntax::isGreenDescriptor)
        .findFirst()
        .orElse(null);
  }

  /** Returns the private note of the levels' PSNR targets, or null if the PMT has none. */
  public byte @Nullable [] targetsNote() {
    for (byte[] descriptor : descriptorsOf(greenPid())) {
      if (descriptor[0] == NOTE_TAG
          && descriptor.length >= NOTE_AT
          && Arrays.equals(Arrays.copyOfRange(descriptor, 2, NOTE_AT), NOTE_MARK)) {
        return Arrays.copyOfRange(descriptor, NOTE_AT, descriptor.length);
      }
    }
    return null;
  }

  /**
   * Returns a PID for metadata that later parts of the stream, not yet seen, are unlikely to use:
   * that of earlier metadata, or else a free one far from those that muxers give out.
   */
  public int greenPidUnlikelyToClash(BitSet used) {
    return greenPid() >= 0 ? greenPid() : used.previousClearBit(UNUSUAL_PID);
  }

  /** Returns the stream loop's entry for a metadata stream. */
  public static byte[] greenEntry(int pid, Variants variants, Optional<byte[]> note) {
    byte[] descriptor = GreenSyntax.encodeDescriptor(variants);
    int loop = descriptor.length + note.map(bytes -> NOTE_AT + bytes.length).orElse(0);
    ByteBuffer entry = ByteBuffer.allocate(ES_INFO_AT + loop);
    entry
        .put((byte) GreenSyntax.STREAM_TYPE)
        .putShort((short) (RESERVED_BEFORE_PID | pid))
        .putShort((short) (RESERVED_BEFORE_LENGTH | loop))
        .put(descriptor);
    note.ifPresent(
        bytes ->
            entry
                .put(NOTE_TAG)
                .put((byte) (NOTE_MARK.length + bytes.length))
                .put(NOTE_MARK)
                .put(bytes));
    return entry.array();
  }

  /**
   * Returns the section with its Green Metadata entry and descriptors removed and {@code entry}
   * appended. An empty entry only removes.
   */
  public byte[] replacingGreen(byte[] entry) throws GreenMetadataException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(section, 0, PROGRAM_INFO_LENGTH_AT);
    copyLoop(out, PROGRAM_INFO_LENGTH_AT, programLoopEnd);
    for (Elementary stream : streams) {
      if (stream.type() != GreenSyntax.STREAM_TYPE) {
        out.write(section, stream.start(), ES_INFO_LENGTH_AT);
        copyLoop(out, stream.start() + ES_INFO_LENGTH_AT, stream.end());
      }
    }
    out.write(entry, 0, entry.length);
    if (entry.length > 0 && out.size() + Sections.CRC > MAX_SECTION) {
      throw new GreenMetadataException(
          "the PMT of program " + programNumber() + " has no room for another stream");
    }
    return Sections.seal(Arrays.copyOf(out.toByteArray(), out.size() + Sections.CRC));
  }

  private void copyLoop(ByteArrayOutputStream out, int lengthField, int end) {
    ByteArrayOutputStream loop = new ByteArrayOutputStream();
    int at = lengthField + 2;
    for (byte[] descriptor : descriptors(at, end)) {
      loop.write(descriptor, 0, GreenSyntax.isGreenDescriptor(descriptor) ? 0 : descriptor.length);
      at += descriptor.length;
    }
    loop.write(section, at, end - at);
    out.write((section[lengthField] & 0xF0) | (loop.size() >> 8));
    out.write(loop.size());
    out.write(loop.toByteArray(), 0, loop.size());
  }

  private List<byte[]> descriptorsOf(int streamPid) {
    return streams.stream()
        .filter(s -> s.pid() == streamPid)
        .findFirst()
        .map(s -> descriptors(s.start() + ES_INFO_AT, s.end()))
        .orElse(List.of());
  }

  private List<byte[]> descriptors(int start, int end) {
    List<byte[]> descriptors = new ArrayList<>();
    for (int at = start;
        at + 2 <= end && at + 2 + (section[at + 1] & 0xFF) <= end;
        at += 2 + (section[at + 1] & 0xFF)) {
      descriptors.add(Arrays.copyOfRange(section, at, at + 2 + (section[at + 1] & 0xFF)));
    }
    return descriptors;
  }
}

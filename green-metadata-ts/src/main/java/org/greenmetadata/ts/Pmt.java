package org.greenmetadata.ts;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Variants;
import org.greenmetadata.internal.carriage.TargetsNote;
import org.jspecify.annotations.Nullable;

/** A program map section, and the Green Metadata's part in it. */
final class Pmt {
  /** MPEG-1, 2 and 4, H.264, HEVC, VVC, AVS, AVS2, AVS3, Dirac, encrypted H.264 and VC-1. */
  private static final Set<Integer> VIDEO_TYPES =
      Set.of(0x01, 0x02, 0x10, 0x1B, 0x24, 0x33, 0x42, 0xD2, 0xD4, 0xD1, 0xDB, 0xEA);

  private static final int MAX_SECTION = 1024;

  /** The private descriptor for {@link TargetsNote}: its tag, a length, then this mark. */
  private static final byte NOTE_TAG = (byte) 0xE7;

  private static final byte[] NOTE_MARK = {'g', 'm', 't', 'g'};

  /** The PID that this section came on. */
  final int pid;

  final byte[] section;
  private final List<Elementary> streams = new ArrayList<>();
  private final int programLoopEnd;

  /** An entry of the stream loop, and where it lies in the section. */
  private record Elementary(int type, int pid, int start, int end) {}

  private Pmt(int pid, byte[] section) {
    this.pid = pid;
    this.section = section;
    this.programLoopEnd = 12 + Packets.bits(section, 10, 12);
    for (int at = programLoopEnd;
        at + 5 <= section.length - 4;
        at = streams.get(streams.size() - 1).end()) {
      streams.add(
          new Elementary(
              section[at] & 0xFF,
              Packets.bits(section, at + 1, 13),
              at,
              at + 5 + Packets.bits(section, at + 3, 12)));
    }
  }

  /** Returns null for any other section, or a damaged one. */
  static @Nullable Pmt parse(int pid, byte[] section) {
    if (section.length < 16 || section[0] != 2 || !Sections.isIntact(section)) {
      return null;
    }
    Pmt pmt = new Pmt(pid, section);
    int end =
        pmt.streams.isEmpty() ? pmt.programLoopEnd : pmt.streams.get(pmt.streams.size() - 1).end();
    return end <= section.length - 4 ? pmt : null;
  }

  int program() {
    return Packets.bits(section, 3, 16);
  }

  /** A section can be sent ahead of the moment when it applies. */
  boolean isCurrent() {
    return (section[5] & 1) != 0;
  }

  int pcrPid() {
    return Packets.bits(section, 8, 13);
  }

  IntStream pids() {
    return IntStream.concat(
        IntStream.of(pid, pcrPid()), streams.stream().mapToInt(Elementary::pid));
  }

  /** Returns the first video's PID, or -1. */
  int videoPid() {
    return streams.stream()
        .filter(s -> VIDEO_TYPES.contains(s.type()))
        .mapToInt(Elementary::pid)
        .findFirst()
        .orElse(-1);
  }

  /** Returns the metadata's PID, or -1. */
  int greenPid() {
    return streams.stream()
        .filter(s -> s.type() == TsCodec.STREAM_TYPE)
        .mapToInt(Elementary::pid)
        .findFirst()
        .orElse(-1);
  }

  /** Looks in the metadata's loop, then the program's, then the video's. */
  byte @Nullable [] greenDescriptor() {
    return Stream.of(
            descriptorsOf(greenPid()), descriptors(12, programLoopEnd), descriptorsOf(videoPid()))
        .flatMap(List::stream)
        .filter(TsCodec::isGreenDescriptor)
        .findFirst()
        .orElse(null);
  }

  byte @Nullable [] targetsNote() {
    for (byte[] descriptor : descriptorsOf(greenPid())) {
      if (descriptor[0] == NOTE_TAG
          && descriptor.length >= 6
          && Arrays.equals(Arrays.copyOfRange(descriptor, 2, 6), NOTE_MARK)) {
        return Arrays.copyOfRange(descriptor, 6, descriptor.length);
      }
    }
    return null;
  }

  /** Returns the stream loop's entry for a metadata stream. */
  static byte[] greenEntry(int pid, Variants variants, Optional<byte[]> note) {
    byte[] descriptor = TsCodec.encodeDescriptor(variants);
    int loop = descriptor.length + note.map(bytes -> 6 + bytes.length).orElse(0);
    ByteBuffer entry = ByteBuffer.allocate(5 + loop);
    entry
        .put((byte) TsCodec.STREAM_TYPE)
        .putShort((short) (0xE000 | pid))
        .putShort((short) (0xF000 | loop))
        .put(descriptor);
    note.ifPresent(
        bytes -> entry.put(NOTE_TAG).put((byte) (4 + bytes.length)).put(NOTE_MARK).put(bytes));
    return entry.array();
  }

  /** Returns the section without its Green Metadata, and with an entry added that may be empty. */
  byte[] replacingGreen(byte[] entry) throws GreenMetadataException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(section, 0, 10);
    copyLoop(out, 10, programLoopEnd);
    for (Elementary stream : streams) {
      if (stream.type() != TsCodec.STREAM_TYPE) {
        out.write(section, stream.start(), 3);
        copyLoop(out, stream.start() + 3, stream.end());
      }
    }
    out.write(entry, 0, entry.length);
    if (entry.length > 0 && out.size() + 4 > MAX_SECTION) {
      throw new GreenMetadataException(
          "the PMT of program " + program() + " has no room for another stream");
    }
    return Sections.seal(Arrays.copyOf(out.toByteArray(), out.size() + 4));
  }

  private void copyLoop(ByteArrayOutputStream out, int lengthField, int end) {
    ByteArrayOutputStream loop = new ByteArrayOutputStream();
    int at = lengthField + 2;
    for (byte[] descriptor : descriptors(at, end)) {
      loop.write(descriptor, 0, TsCodec.isGreenDescriptor(descriptor) ? 0 : descriptor.length);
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
        .map(s -> descriptors(s.start() + 5, s.end()))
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

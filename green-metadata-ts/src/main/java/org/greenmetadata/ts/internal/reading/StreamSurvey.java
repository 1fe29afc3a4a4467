package org.greenmetadata.ts.internal.reading;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.internal.LongList;
import org.greenmetadata.internal.carriage.FrameTimes;
import org.greenmetadata.ts.internal.packets.Framer;
import org.greenmetadata.ts.internal.packets.Framing;
import org.greenmetadata.ts.internal.packets.NullPadding;
import org.greenmetadata.ts.internal.packets.Packets;
import org.greenmetadata.ts.internal.packets.Pmt;
import org.greenmetadata.ts.internal.packets.Timestamps;
import org.jspecify.annotations.Nullable;

/**
 * The result of a first pass over a transport stream file: its programs and their PMTs, the PIDs in
 * use, the share of null packets, and the timestamps of each video's pictures.
 */
public final class StreamSurvey implements Framer.Sink {
  private final ProgramTables programs = new ProgramTables();
  private final Map<Integer, Pmt> firstPmts = new HashMap<>();

  /** Each program's first PMT that lists Green Metadata, by the program's first number. */
  private final Map<Integer, Pmt> greenPmts = new HashMap<>();

  /** The first such PMT for each number, as joining two recordings can renumber a program. */
  private final Map<Integer, Pmt> greenPmtsByNumber = new HashMap<>();

  private final Map<Integer, Pmt> longestPmts = new HashMap<>();
  private final @Nullable Video[] videos = new Video[Packets.PID_COUNT];
  private final boolean[] used = new boolean[Packets.PID_COUNT];
  private final Map<Integer, List<VideoPidSpan>> videoPidSpans = new HashMap<>();
  private final BitSet scrambled = new BitSet();
  private long packets;
  private long nulls;
  private int lastPid;

  /** The timestamps of one PID's pictures, and the packets in which they came. */
  private static final class Video {
    final PesHeaders headers = new PesHeaders();
    final LongList packets = new LongList();
    final LongList ptses = new LongList();
    final LongList dtses = new LongList();

    /** The index of the first picture at which decoding can start; -1 until there is one. */
    int firstKeyPicture = -1;

    boolean hasPts;
  }

  /** From this packet on, a program's video is on this PID; -1 for none. */
  private record VideoPidSpan(long firstPacket, int videoPid) {}

  @Override
  public void packet(byte[] bytes, int at, Framing framing) throws GreenMetadataException {
    int pid = Packets.pid(bytes, at);
    packets++;
    nulls += pid == Packets.NULL_PID ? 1 : 0;
    used[pid] = true;
    lastPid = pid;
    if (programs.follows(pid)) {
      programs.push(bytes, at).forEach(this::recordPmt);
    }
    // Pictures can come before their PMT, so a video PID is recognised by its PES headers.
    if (videos[pid] == null && Packets.startsUnit(bytes, at)) {
      int start = Packets.payloadStart(bytes, at);
      if (Packets.isScrambled(bytes, at)) {
        scrambled.set(pid);
      } else if (start + 4 <= at + Packets.SIZE && PesHeaders.isVideoStart(bytes, start)) {
        videos[pid] = new Video();
      }
    }
    Video video = videos[pid];
    if (video != null && video.headers.push(bytes, at)) {
      if (video.packets.size() == Limits.MAX_SAMPLES) {
        throw new GreenMetadataException("more than " + Limits.MAX_SAMPLES + " pictures");
      }
      if (video.firstKeyPicture < 0 && startsDecoding(bytes, at)) {
        video.firstKeyPicture = video.packets.size();
      }
      video.packets.add(packets);
      video.ptses.add(video.headers.pts);
      video.dtses.add(video.headers.dts);
      video.hasPts |= video.headers.pts != PesHeaders.NO_STAMP;
    }
  }

  @Override
  public int takeContinuations(byte[] bytes, int at, int most) {
    Video video = videos[lastPid];
    int count =
        video == null
                || video.headers.isInsideHeader()
                || programs.follows(lastPid)
                || lastPid == Packets.NULL_PID
            ? 0
            : Packets.countContinuations(bytes, at, most, lastPid);
    packets += count;
    return count;
  }

  private void recordPmt(Pmt pmt) {
    pmt.pids().forEach(named -> used[named] = true);
    if (pmt.videoPid() >= 0) {
      firstPmts.putIfAbsent(pmt.program(), pmt);
    }
    if (firstPmts.containsKey(pmt.program())) {
      List<VideoPidSpan> spans =
          videoPidSpans.computeIfAbsent(pmt.program(), number -> new ArrayList<>());
      if (spans.isEmpty() || spans.get(spans.size() - 1).videoPid() != pmt.videoPid()) {
        spans.add(new VideoPidSpan(spans.isEmpty() ? 0 : packets, pmt.videoPid()));
      }
    }
    if (pmt.greenPid() >= 0) {
      greenPmts.putIfAbsent(pmt.program(), pmt);
      greenPmtsByNumber.putIfAbsent(pmt.programNumber(), pmt);
    }
    longestPmts.merge(pmt.program(), pmt, (a, b) -> a.section.length >= b.section.length ? a : b);
  }

  public List<Integer> videoPrograms() {
    return programs.numbers().stream()
        .filter(
            number ->
                videoPidSpans.getOrDefault(number, List.of()).stream()
                    .anyMatch(span -> hasPictures(span.videoPid())))
        .collect(Collectors.toList());
  }

  /**
   * Returns the first PMT with video of the given program. Without a number, takes the first video
   * program that has metadata, or else the first video program.
   */
  public Pmt video(OptionalInt program) throws GreenMetadataException {
    List<Integer> numbers = videoPrograms();
    int chosen =
        program.isPresent()
            ? programs.programOf(program.getAsInt())
            : numbers.stream()
                .filter(greenPmts::containsKey)
                .findFirst()
                .orElse(numbers.isEmpty() ? -1 : numbers.get(0));
    Pmt pmt = firstPmts.get(chosen);
    if (pmt != null && numbers.contains(chosen)) {
      return pmt;
    }
    if (firstPmts.values().stream()
        .anyMatch(p -> programs.matches(program, p.program()) && scrambled.get(p.videoPid()))) {
      throw new GreenMetadataException("the video is encrypted, and so are its timestamps");
    }
    if (program.isPresent() && !numbers.isEmpty()) {
      throw new GreenMetadataException(
          "there is no video in program "
              + program.getAsInt()
              + "; the programs with video are "
              + numbers);
    }
    throw new GreenMetadataException(
        longestPmts.isEmpty()
            ? "it has no PAT and PMT, so its video cannot be found"
            : "there is no video in it");
  }

  /**
   * Returns the first PMT that lists Green Metadata, for the given program or else for every
   * program.
   */
  public List<Pmt> green(OptionalInt program) {
    return programs.numbers().stream()
        .filter(number -> programs.matches(program, number) && greenPmts.containsKey(number))
        .map(
            number -> greenPmtsByNumber.getOrDefault(program.orElse(number), greenPmts.get(number)))
        .collect(Collectors.toList());
  }

  /** Returns the longest version of a program's PMT, which has the least room for another entry. */
  public Pmt longest(Pmt pmt) {
    return longestPmts.getOrDefault(pmt.program(), pmt);
  }

  /** Returns the times of a program's pictures, over all the PIDs that its video has had. */
  public FrameTimes frames(Pmt pmt) throws GreenMetadataException {
    PictureClock pictures = new PictureClock();
    LongList times = new LongList();
    long frames = 0;
    Long firstKey = null;
    List<VideoPidSpan> spans = videoPidSpans.getOrDefault(pmt.program(), List.of());
    for (int part = 0; part < spans.size(); part++) {
      Video video = spans.get(part).videoPid() < 0 ? null : videos[spans.get(part).videoPid()];
      long end = part + 1 < spans.size() ? spans.get(part + 1).firstPacket() : Long.MAX_VALUE;
      for (int i = video == null ? 0 : video.packets.floorIndex(spans.get(part).firstPacket()) + 1;
          video != null && i < video.packets.size() && video.packets.get(i) <= end;
          i++, frames++) {
        if (pictures.take(video.ptses.get(i), video.dtses.get(i))) {
          times.add(pictures.time);
          if (firstKey == null && i == video.firstKeyPicture) {
            firstKey = pictures.time;
          }
        }
      }
    }
    if (times.size() == 0) {
      throw new GreenMetadataException("no picture of its video has a usable timestamp");
    }
    long end = pictures.clock.endTime();
    return new FrameTimes(
        Timestamps.TIMESCALE,
        Arrays.stream(times.toArray()).filter(time -> time < end).toArray(),
        frames,
        firstKey == null ? times.get(0) : firstKey,
        end);
  }

  public BitSet usedPids() {
    BitSet pids = new BitSet();
    IntStream.concat(programs.pids(), IntStream.range(0, used.length).filter(pid -> used[pid]))
        .forEach(pids::set);
    return pids;
  }

  public NullPadding nullPadding() {
    return NullPadding.suggestsPadding(nulls, packets) ? NullPadding.PADDED : NullPadding.UNPADDED;
  }

  private boolean hasPictures(int pid) {
    Video video = pid < 0 ? null : videos[pid];
    return video != null && video.hasPts;
  }

  /** Looks for the random access flag, or a sequence header of MPEG-2, MPEG-4, H.264 or HEVC. */
  private static boolean startsDecoding(byte[] bytes, int at) {
    for (int i = Packets.payloadStart(bytes, at) + 4; i + 4 < at + Packets.SIZE; i++) {
      if (bytes[i] == 0 && bytes[i + 1] == 0 && bytes[i + 2] == 1) {
        int code = bytes[i + 3] & 0xFF;
        boolean mpeg2 = code == 0xB3;
        boolean mpeg4 = code == 0xB0;
        boolean h264 = (code & 0x9F) == 7;
        boolean hevc = code == 0x40 && bytes[i + 4] == 1;
        if (mpeg2 || mpeg4 || h264 || hevc) {
          return true;
        }
      }
    }
    return Packets.isRandomAccess(bytes, at);
  }
}

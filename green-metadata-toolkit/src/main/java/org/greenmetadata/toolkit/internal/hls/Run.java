package org.greenmetadata.toolkit.internal.hls;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.internal.carriage.FrameTimes;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.isobmff.internal.boxes.Box;
import org.greenmetadata.isobmff.internal.boxes.ByteSource;
import org.greenmetadata.isobmff.internal.boxes.JoinedChannel;
import org.greenmetadata.isobmff.internal.ladder.Encoding;
import org.greenmetadata.isobmff.internal.reading.Mp4Video;
import org.greenmetadata.ts.TsFile;
import org.greenmetadata.ts.internal.packets.Packets;
import org.greenmetadata.ts.internal.writing.JoinedSegments;
import org.jspecify.annotations.Nullable;

/** A rendition's segments from one discontinuity or initialization section to the next. */
public final class Run {
  final List<PlaylistFile.Span> segments = new ArrayList<>();

  /** By the playlist's durations. */
  final long start;

  long end;
  boolean encrypted;

  /** Whether the rendition lists one of its segments again, here or elsewhere. */
  boolean repeated;

  final PlaylistFile.@Nullable Span map;
  private @Nullable FrameTimes frames;

  Run(long start, PlaylistFile.@Nullable Span map) {
    this.start = start;
    this.end = start;
    this.map = map;
  }

  /** Returns its bytes as one file. */
  public SeekableByteChannel open() {
    return join(segments);
  }

  public long start() {
    return start;
  }

  /** Returns the media time of its first picture, in nanoseconds. */
  public long origin() throws IOException {
    return Ticks.rescale(frames().startTime(), frames().timescale(), Encoding.NANOS);
  }

  FrameTimes frames() throws IOException {
    if (frames == null) {
      frames =
          isMp4()
              ? new Mp4Video(open(), OptionalInt.empty()).frames()
              : new JoinedSegments(open()).frames();
    }
    return frames;
  }

  /** Sound may also come as bare frames, which are neither MP4 nor TS. */
  boolean hasVideo() throws IOException {
    List<PlaylistFile.Span> first = segments.subList(0, Math.min(2, segments.size()));
    return isMp4()
        ? Mp4File.open(join(first)).hasVideo()
        : TsFile.recognizes(head()) && new JoinedSegments(join(first)).hasVideo();
  }

  /** Returns whether it is clear TS, in segments that have their own tables. */
  boolean takesSections() throws IOException {
    return !encrypted && map == null && !isMp4();
  }

  /**
   * Refuses a segment that is cut off or is something else, such as a server's error page. A
   * decoder would pass over it.
   */
  void checkSegments() throws IOException {
    boolean mp4 = isMp4();
    for (PlaylistFile.Span span : encrypted ? List.<PlaylistFile.Span>of() : segments) {
      try (FileChannel file = FileChannel.open(span.file())) {
        if (!(mp4
            ? Box.fillExactly(new ByteSource(file), span.start(), span.end())
            : isWholePackets(file, span))) {
          throw new GreenMetadataException(
              "the segment "
                  + span.file()
                  + " is cut off, or is not "
                  + (mp4 ? "MP4" : "a transport stream"));
        }
      }
    }
  }

  private static boolean isWholePackets(FileChannel file, PlaylistFile.Span span)
      throws IOException {
    return (span.end() - span.start()) % Packets.SIZE == 0
        && new ByteSource(file).read(span.start(), 1)[0] == Packets.SYNC;
  }

  private boolean isMp4() throws IOException {
    return Mp4File.recognizes(head());
  }

  private byte[] head() throws IOException {
    return Channels.newInputStream(open()).readNBytes(Limits.HEAD_BYTES);
  }

  private SeekableByteChannel join(List<PlaylistFile.Span> some) {
    List<PlaylistFile.Span> spans = Stream.concat(Stream.ofNullable(map), some.stream()).toList();
    return new JoinedChannel(
        spans.stream().map(span -> JoinedChannel.partOf(span.file(), span.start())).toList(),
        spans.stream().mapToLong(span -> span.end() - span.start()).toArray());
  }
}

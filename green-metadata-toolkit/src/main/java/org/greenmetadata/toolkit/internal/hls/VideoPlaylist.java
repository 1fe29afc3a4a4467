package org.greenmetadata.toolkit.internal.hls;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.client.internal.hls.Attributes;
import org.greenmetadata.client.internal.hls.Playlist;
import org.greenmetadata.isobmff.internal.presentation.FileRange;
import org.greenmetadata.isobmff.internal.presentation.ListedFile;
import org.greenmetadata.isobmff.internal.presentation.Rendition;
import org.greenmetadata.isobmff.internal.presentation.Segments;

/**
 * An HLS media playlist with video. Its discontinuities divide it into parts, and gaps or new
 * initialization sections divide a part into runs of segments that decode as one file.
 */
public final class VideoPlaylist {
  private static final Pattern VIDEO_CODEC =
      Pattern.compile("(?is).*(avc|hvc|hev|dvh|dva|av01|vp0|vvc|mp4v).*");

  public final Rendition rendition;
  final PlaylistFile file;
  final List<Part> parts = new ArrayList<>();

  /** The segments of this playlist from one discontinuity to the next. */
  final class Part {
    /** How many discontinuities of this playlist come before it. */
    final int index = parts.size();

    /** The media sequence number of its first segment. */
    final long firstSegment;

    final List<SegmentRun> runs = new ArrayList<>();
    int segmentCount;

    /** The sum of its EXTINF durations, also of gaps, in nanoseconds. */
    long listedLength;

    private Part(long firstSegment) {
      this.firstSegment = firstSegment;
    }

    VideoPlaylist playlist() {
      return VideoPlaylist.this;
    }

    boolean isLast() {
      return index + 1 == parts.size();
    }
  }

  private VideoPlaylist(PlaylistFile file, Rendition rendition) throws IOException {
    this.file = file;
    this.rendition = rendition;
    long number = file.playlist().mediaSequence;
    SegmentRun run = null;
    for (Playlist.Segment segment : file.playlist().segments) {
      if (parts.isEmpty() || segment.discontinuity()) {
        parts.add(new Part(number));
        run = null;
      }
      Part part = parts.get(parts.size() - 1);
      if (segment.gap()) {
        run = null;
      } else {
        FileRange map = segment.map() == null ? null : file.rangeOf(segment.map());
        if (run == null || !Objects.equals(map, run.initialization)) {
          run = new SegmentRun(map, part.listedLength);
          part.runs.add(run);
        }
        run.media.add(file.rangeOf(segment.resource()));
        run.encrypted |= segment.encrypted();
        run.listedEnd += segment.nanos();
      }
      part.listedLength += segment.nanos();
      part.segmentCount++;
      number++;
    }
    Map<FileRange, SegmentRun> firstUses = new HashMap<>();
    for (SegmentRun laterRun : runs()) {
      for (FileRange segment : laterRun.media) {
        SegmentRun earlier = firstUses.putIfAbsent(segment, laterRun);
        if (earlier != null) {
          earlier.repeated = true;
          laterRun.repeated = true;
        }
      }
    }
  }

  /**
   * Reads a media playlist, and returns an empty value if it has no video.
   *
   * @param position its place among the videos of the master playlist, from 0
   * @param tag its line in the master playlist, or ""
   */
  static Optional<VideoPlaylist> of(PlaylistFile file, String name, int position, String tag)
      throws IOException {
    boolean hdr = Set.of("PQ", "HLG").contains(Attributes.get(tag, "VIDEO-RANGE"));
    VideoPlaylist playlist = new VideoPlaylist(file, new Rendition(name, position, hdr));
    String codecs = Attributes.get(tag, "CODECS");
    boolean codecsNameVideo = VIDEO_CODEC.matcher(codecs).matches();
    // The segments on a server are checked when a job has downloaded them.
    boolean onDisk = file.location() instanceof ListedFile.OnDisk;
    if (onDisk && codecsNameVideo) {
      playlist.checkSegments();
    }
    if (!playlist.hasVideo(codecsNameVideo || codecs.isEmpty())) {
      return Optional.empty();
    }
    if (onDisk && !codecsNameVideo) {
      playlist.checkSegments();
    }
    return Optional.of(playlist);
  }

  /** Returns whether any of its segments is encrypted. */
  public boolean isEncrypted() {
    return runs().stream().anyMatch(run -> run.encrypted);
  }

  /** Returns segments of a clear playlist that hold its first picture. */
  public Segments firstSegmentsWithPictures() throws IOException {
    for (SegmentRun run : runs()) {
      if (run.startsWithPictures()) {
        return run.firstSegments();
      }
      if (run.frames() != null) {
        return run.segments();
      }
    }
    throw new GreenMetadataException("there is no video in it");
  }

  List<SegmentRun> runs() {
    return parts.stream().flatMap(part -> part.runs.stream()).toList();
  }

  long listedLength() {
    return parts.stream().mapToLong(part -> part.listedLength).sum();
  }

  /** Returns whether all its segments are clear TS, which can carry metadata as sections. */
  public boolean takesSections() throws IOException {
    for (SegmentRun run : runs()) {
      if (!run.takesSections()) {
        return false;
      }
    }
    return true;
  }

  /** Encrypted segments cannot be read, so they count as video if the master's CODECS allow it. */
  private boolean hasVideo(boolean codecsAllowVideo) throws IOException {
    for (SegmentRun run : runs()) {
      if (run.encrypted
          ? codecsAllowVideo
          : run.startsWithPictures() || (codecsAllowVideo && run.frames() != null)) {
        return true;
      }
    }
    return false;
  }

  /** Refuses a clear segment that is cut off or is not media. */
  void checkSegments() throws IOException {
    for (SegmentRun run : runs()) {
      run.checkWhole();
    }
  }
}

package org.greenmetadata.isobmff.dash;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeSet;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.LongList;
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.internal.carriage.FrameTimes;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.isobmff.dash.Representation.Resource;
import org.greenmetadata.isobmff.internal.boxes.Box;
import org.greenmetadata.isobmff.internal.boxes.ByteSource;
import org.greenmetadata.isobmff.internal.boxes.JoinedChannel;
import org.greenmetadata.isobmff.internal.reading.Movie;
import org.greenmetadata.isobmff.internal.reading.SegmentIndex;
import org.greenmetadata.isobmff.internal.reading.Track;
import org.greenmetadata.isobmff.internal.reading.VideoTimes;
import org.greenmetadata.isobmff.internal.reading.WebmClusters;
import org.jspecify.annotations.Nullable;

/** A video representation on disk: its bytes, and each segment's real start and size. */
final class LocalVideo {
  final Representation representation;

  /** Each segment's start in nanoseconds of media time, and its size. */
  final LongList starts = new LongList();

  final LongList bytes = new LongList();
  private final List<JoinedChannel.Part> parts = new ArrayList<>();
  private final List<Path> partFiles = new ArrayList<>();
  private final LongList partSizes = new LongList();

  /** When its frames are shown, by its boxes; null for another container than MP4. */
  @Nullable FrameTimes frames;

  boolean encrypted;
  private final Folders folders;

  LocalVideo(Representation representation, Folders folders) throws IOException {
    this.folders = folders;
    this.encrypted = representation.isProtected();
    this.representation = representation;
    List<Resource> segments = representation.segments();
    Optional<Resource> initialization = representation.initialization();
    if (initialization.isPresent()) {
      add(initialization.get());
    }
    int first = parts.size();

    for (int i = 0; i < segments.size(); i++) {
      boolean optional = i > 0 && i == segments.size() - 1 && representation.mayEndEarly();
      if (!optional || Files.exists(folders.pathOf(segments.get(i).uri()))) {
        add(segments.get(i));
      }
    }
    JoinedChannel channel = open();
    ByteBuffer head = ByteBuffer.allocate(8);
    channel.read(head);
    try {
      if (Mp4File.recognizes(head.array())) {
        locateFragments(channel, first);
      } else if (representation.isSingleFile()) {
        locateClusters(channel);
      } else {
        takeNominalTimes(first);
      }
    } catch (GreenMetadataException e) {
      throw blame(e);
    }
  }

  JoinedChannel open() {
    return new JoinedChannel(parts, partSizes.toArray());
  }

  GreenMetadataException blame(GreenMetadataException e) {
    GreenMetadataException blamed =
        new GreenMetadataException(
            "the representation " + Text.quote(representation.id()) + ": " + e.getMessage());
    blamed.initCause(e);
    return blamed;
  }

  /** A manifest's times may be rounded, so the fragments' own are used. */
  private void locateFragments(JoinedChannel channel, int firstSegment) throws IOException {
    ByteSource source = new ByteSource(channel);
    // Joined, a segment that is cut off would swallow those after it.
    for (int i = firstSegment; i + 1 < parts.size(); i++) {
      if (!Box.fillExactly(source, channel.startOf(i), channel.startOf(i + 1))) {
        throw new GreenMetadataException(
            "the segment " + partFiles.get(i) + " is cut off, or is not MP4");
      }
    }
    Movie movie = new Movie(source);
    Track video = movie.video(OptionalInt.empty());
    movie.checkComplete(video);
    encrypted |= video.entryType().equals("encv");
    frames = VideoTimes.frames(movie, video);
    NavigableMap<Long, Long> fragments = VideoTimes.fragmentStartsByPosition(movie, video);
    NavigableSet<Long> positions =
        representation.isSingleFile() ? SegmentIndex.starts(movie) : new TreeSet<>();
    for (int i = firstSegment; i < parts.size() && !representation.isSingleFile(); i++) {
      positions.add(channel.startOf(i));
    }
    for (long position : positions.headSet(channel.size())) {
      Long next = positions.higher(position);
      long end = next == null ? channel.size() : next;
      Collection<Long> times = fragments.subMap(position, end).values();
      if (!times.isEmpty()) {
        addSegment(
            Ticks.rescale(Collections.min(times), video.timescale(), Manifest.NANOS),
            end - position);
      }
    }
    if (starts.size() == 0) {
      throw new GreenMetadataException("it is not a fragmented MP4 file");
    }
  }

  private void locateClusters(JoinedChannel channel) throws IOException {
    NavigableMap<Long, Long> clusters = WebmClusters.startsByPosition(channel);
    for (Map.Entry<Long, Long> cluster : clusters.entrySet()) {
      Long next = clusters.higherKey(cluster.getKey());
      addSegment(cluster.getValue(), (next == null ? channel.size() : next) - cluster.getKey());
    }
  }

  private void takeNominalTimes(int firstSegment) throws GreenMetadataException {
    long[] times = representation.segmentTimes();
    for (int i = firstSegment; i < parts.size(); i++) {
      addSegment(
          Ticks.rescale(times[i - firstSegment], representation.timescale(), Manifest.NANOS),
          partSizes.get(i));
    }
  }

  private void addSegment(long start, long size) throws GreenMetadataException {
    if (starts.size() > 0 && Math.max(0, start) <= starts.get(starts.size() - 1)) {
      throw new GreenMetadataException(
          "segment " + (starts.size() + 1) + " does not start after the one before");
    }
    starts.add(Math.max(0, start));
    bytes.add(size);
  }

  private void add(Resource resource) throws IOException {
    Path file = folders.pathOf(resource.uri());
    if (!Files.isRegularFile(file)) {
      throw new GreenMetadataException("the segment " + file + " is missing");
    }
    long end = resource.end() == Long.MAX_VALUE ? Files.size(file) : resource.end();
    if (end > Files.size(file) || end <= resource.start()) {
      throw new GreenMetadataException(
          "the segment " + file + " is empty, or shorter than the manifest says");
    }
    partSizes.add(end - resource.start());
    partFiles.add(file);
    parts.add(JoinedChannel.partOf(file, resource.start()));
  }
}

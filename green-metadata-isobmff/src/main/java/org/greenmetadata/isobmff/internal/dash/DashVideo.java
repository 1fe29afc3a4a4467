package org.greenmetadata.isobmff.internal.dash;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.OptionalInt;
import java.util.TreeSet;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Carriage;
import org.greenmetadata.internal.Checks;
import org.greenmetadata.internal.LongList;
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.internal.carriage.FrameTimes;
import org.greenmetadata.isobmff.dash.Decoder;
import org.greenmetadata.isobmff.dash.DecodingCost;
import org.greenmetadata.isobmff.internal.boxes.ByteSource;
import org.greenmetadata.isobmff.internal.boxes.JoinedChannel;
import org.greenmetadata.isobmff.internal.dash.Manifest.Period;
import org.greenmetadata.isobmff.internal.dash.Representation.Resource;
import org.greenmetadata.isobmff.internal.presentation.FileRange;
import org.greenmetadata.isobmff.internal.presentation.Rendition;
import org.greenmetadata.isobmff.internal.presentation.Run;
import org.greenmetadata.isobmff.internal.presentation.Segments;
import org.greenmetadata.isobmff.internal.reading.Movie;
import org.greenmetadata.isobmff.internal.reading.SegmentIndex;
import org.greenmetadata.isobmff.internal.reading.Track;
import org.greenmetadata.isobmff.internal.reading.VideoTimes;
import org.greenmetadata.isobmff.internal.reading.WebmClusters;
import org.jspecify.annotations.Nullable;

/**
 * A DASH video representation in one period: where its pictures lie in the presentation, and the
 * real start, size and pixel count of each segment. The metadata tracks are cut at the same starts,
 * and the sizes and pixels give the decoding costs. Times are nanoseconds on the video's own clock
 * (media time).
 */
final class DashVideo {
  final Representation representation;
  final Run run;

  /** When each segment starts. */
  final long[] starts;

  /** When the last frame ends. Decoding corrects the value. */
  long end;

  /** The ticks per second of the frames' timestamps. Decoding corrects the value. */
  long timescale;

  private final LongList segmentStarts = new LongList();
  private final LongList segmentSizes = new LongList();
  private final long[] decodedPixels;
  private boolean decoded;
  private boolean encryptedSamples;

  /** The frames' times as the MP4 boxes state them; null for another container. */
  private @Nullable FrameTimes frames;

  /**
   * Finds a video's segments, without decoding.
   *
   * @param position its place among the period's videos, from 0
   * @param until the presentation time at which the next period with video starts
   */
  DashVideo(
      Representation representation,
      int position,
      Period period,
      long until,
      ManifestFiles manifestFiles)
      throws IOException {
    this.representation = representation;
    Rendition rendition =
        new Rendition(nameOf(representation), position, representation.isSignalledHdr());
    Segments files = locate(representation, manifestFiles);
    try {
      if (Carriage.isMp4(files.head())) {
        readFragments(files);
      } else if (representation.isSingleFile()) {
        readClusters(files.open());
      } else {
        long[] times = representation.segmentTimes();
        for (int i = 0; i < files.media().size(); i++) {
          addSegment(
              Ticks.rescale(times[i], representation.timescale(), Run.NANOS),
              files.media().get(i).size());
        }
      }
    } catch (GreenMetadataException e) {
      throw rendition.blame(e);
    }
    starts = segmentStarts.toArray();
    decodedPixels = new long[starts.length];
    long shift = period.start() - representation.offsetNanos();
    long first = starts[0];
    if (frames != null) {
      timescale = frames.timescale();
      first = Ticks.rescale(frames.startTime(), timescale, Run.NANOS);
      end = Ticks.rescale(frames.endTime(), timescale, Run.NANOS);
    } else {
      timescale = Math.max(1000, representation.timescale());
      int last = starts.length - 1;
      long periodEnd = Math.min(until, period.end());
      end =
          periodEnd != Long.MAX_VALUE
              ? periodEnd - shift
              : starts[last] + (last == 0 ? Run.NANOS : starts[last] - starts[last - 1]);
    }
    Segments segments =
        new Segments(files.initialization(), files.media(), files.encrypted() || encryptedSamples);
    run = new Run(rendition, segments, shift, first + shift, end + shift);
    run.trimTo(period.start(), until);
  }

  static String nameOf(Representation representation) {
    return "the representation " + Text.quote(representation.id());
  }

  /** Counts a decoded frame, whose size and times replace those that the manifest states. */
  void count(Decoder.Frames frame) {
    timescale = frame.timescale();
    end =
        Math.max(
            decoded ? end : 0,
            Ticks.rescale(frame.time() + frame.duration(), timescale, Run.NANOS));
    decoded = true;
    long time = Ticks.rescale(frame.time(), timescale, Run.NANOS);
    decodedPixels[Math.max(0, LongList.floorIndex(starts, time + Run.SAME_TIME))] +=
        (long) frame.picture().width() * frame.picture().height();
  }

  /** Returns the segments' starts and the end of the last, in ticks of media time. */
  long[] boundaries() {
    long[] ticks =
        Arrays.copyOf(Arrays.stream(starts).map(this::ticks).toArray(), starts.length + 1);
    ticks[starts.length] = Math.max(ticks(end), ticks[starts.length - 1] + 1);
    return ticks;
  }

  long ticks(long nanos) {
    return Ticks.rescale(nanos, Run.NANOS, timescale);
  }

  /** Returns each segment's decoding cost per second. */
  double[] loads(DecodingCost cost) throws GreenMetadataException {
    long[] boundaries = boundaries();
    double[] loads = new double[starts.length];
    for (int i = 0; i < loads.length; i++) {
      long pixels =
          decoded
              ? decodedPixels[i]
              : estimatedPixels(starts[i], i + 1 < starts.length ? starts[i + 1] : end);
      double work = cost.of(representation.attribute("codecs"), pixels, segmentSizes.get(i));
      loads[i] =
          Checks.real("a decoding cost", work, Double.MIN_NORMAL, 1e200)
              * timescale
              / Math.max(1, boundaries[i + 1] - boundaries[i]);
    }
    return loads;
  }

  private long estimatedPixels(long from, long until) throws GreenMetadataException {
    double count =
        frames != null
            ? frames.countBetween(ticks(from), ticks(until))
            : representation.frameRate() * (until - from) / Run.NANOS;
    return Math.max(1, Math.round(count * representation.pixelsPerFrame()));
  }

  /** Lists a representation's segments, without reading them. */
  static Segments locate(Representation representation, ManifestFiles manifestFiles)
      throws IOException {
    List<Resource> resources = representation.segments();
    Resource initialization = representation.initialization().orElse(null);
    FileRange first = initialization == null ? null : rangeOf(initialization, manifestFiles);
    List<FileRange> media = new ArrayList<>();
    for (int i = 0; i < resources.size(); i++) {
      boolean optional = i > 0 && i == resources.size() - 1 && representation.mayEndEarly();
      if (!optional || manifestFiles.fileAt(resources.get(i).uri()).exists()) {
        media.add(rangeOf(resources.get(i), manifestFiles));
      }
    }
    return new Segments(first, media, representation.isProtected());
  }

  private static FileRange rangeOf(Resource resource, ManifestFiles manifestFiles)
      throws IOException {
    return FileRange.listed(manifestFiles.fileAt(resource.uri()), resource.start(), resource.end());
  }

  /** Takes the segments' starts from the MP4 fragments, since a manifest's times may be rounded. */
  private void readFragments(Segments files) throws IOException {
    // The last segment may be a single file with other data at its end, and is checked as a movie.
    for (FileRange segment : files.media().subList(0, files.media().size() - 1)) {
      segment.checkWhole(Carriage.MP4);
    }
    JoinedChannel channel = files.open();
    Movie movie = new Movie(new ByteSource(channel));
    Track video = movie.video(OptionalInt.empty());
    movie.checkComplete(video);
    encryptedSamples = video.entryType().equals("encv");
    frames = VideoTimes.frames(movie, video);
    NavigableMap<Long, Long> fragments = VideoTimes.fragmentStartsByPosition(movie, video);
    NavigableSet<Long> positions =
        representation.isSingleFile() ? SegmentIndex.starts(movie) : new TreeSet<>();
    for (int i = 0; i < files.media().size() && !representation.isSingleFile(); i++) {
      positions.add(channel.startOf(files.initialization() == null ? i : i + 1));
    }
    for (long position : positions.headSet(channel.size())) {
      Long next = positions.higher(position);
      long limit = next == null ? channel.size() : next;
      Collection<Long> times = fragments.subMap(position, limit).values();
      if (!times.isEmpty()) {
        addSegment(
            Ticks.rescale(Collections.min(times), video.timescale(), Run.NANOS), limit - position);
      }
    }
    if (segmentStarts.size() == 0) {
      throw new GreenMetadataException("it is not a fragmented MP4 file");
    }
  }

  private void readClusters(JoinedChannel channel) throws IOException {
    NavigableMap<Long, Long> clusters = WebmClusters.startsByPosition(channel);
    for (Map.Entry<Long, Long> cluster : clusters.entrySet()) {
      Long next = clusters.higherKey(cluster.getKey());
      addSegment(cluster.getValue(), (next == null ? channel.size() : next) - cluster.getKey());
    }
  }

  private void addSegment(long start, long size) throws GreenMetadataException {
    int count = segmentStarts.size();
    if (count > 0 && Math.max(0, start) <= segmentStarts.get(count - 1)) {
      throw new GreenMetadataException(
          "segment " + (count + 1) + " does not start after the one before");
    }
    segmentStarts.add(Math.max(0, start));
    segmentSizes.add(size);
  }
}

package org.greenmetadata.isobmff.internal.dash;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.isobmff.dash.DashReader.Fetcher;
import org.greenmetadata.isobmff.internal.DisplayTrack;
import org.greenmetadata.isobmff.internal.boxes.Box;
import org.greenmetadata.isobmff.internal.boxes.ByteSource;
import org.greenmetadata.isobmff.internal.boxes.GreenBoxes;
import org.greenmetadata.isobmff.internal.boxes.JoinedChannel;
import org.greenmetadata.isobmff.internal.dash.Manifest.Period;
import org.greenmetadata.isobmff.internal.dash.Representation.Resource;
import org.greenmetadata.isobmff.internal.reading.Movie;
import org.greenmetadata.isobmff.internal.reading.SegmentIndex;
import org.greenmetadata.isobmff.internal.reading.Track;
import org.greenmetadata.isobmff.internal.reading.TrackReader;

/** Fetches and parses the metadata tracks that a DASH manifest lists. */
public final class MetadataTracks {
  /** Parses one sample of a track. */
  public interface Parser<T> {
    T parse(ByteBuffer bytes) throws GreenMetadataException;
  }

  private final SegmentFetcher fetcher;

  /**
   * Prepares to read the tracks with the given codecs. Their byte ranges in one file are then
   * fetched together, also across periods.
   */
  public MetadataTracks(Fetcher fetcher, List<Period> periods, String... codecs)
      throws GreenMetadataException {
    List<Resource> expected = new ArrayList<>();
    for (String codec : codecs) {
      for (Period period : periods) {
        for (Representation track : period.withCodec(codec)) {
          // Many representations can inherit one long SegmentList, so the total is limited.
          if (track.hasSegmentList() && expected.size() < Limits.MAX_SEGMENTS) {
            expected.addAll(track.resources());
          }
        }
      }
    }
    this.fetcher = new SegmentFetcher(fetcher, expected);
  }

  /** Fetches a display fine control ({@code dfce}) track, and returns it in its own media time. */
  public Timeline display(Representation representation) throws IOException {
    Movie movie = fetch(representation);
    return DisplayTrack.read(movie, track(movie, GreenBoxes.SAMPLE_ENTRY));
  }

  /**
   * Fetches a track, and returns its samples by their presentation time in nanoseconds. An empty
   * value marks the end of the last sample.
   */
  public <T> NavigableMap<Long, Optional<T>> samples(
      Period period, Representation representation, Parser<T> parser) throws IOException {
    Movie movie = fetch(representation);
    Track track = track(movie, representation.attribute("codecs"));
    long timescale = track.timescale();
    long shift = period.start() - representation.offsetNanos();
    NavigableMap<Long, Optional<T>> samples = new TreeMap<>();
    long end =
        TrackReader.read(
            movie,
            track,
            (time, bytes, repeatsPrevious) ->
                samples.put(
                    shift + Ticks.rescale(time, timescale, Manifest.NANOS),
                    Optional.of(parser.parse(bytes))));
    long endNanos = shift + Ticks.rescale(end, timescale, Manifest.NANOS);
    if (samples.isEmpty() || samples.lastKey() >= endNanos) {
      throw new GreenMetadataException(
          "the track "
              + Text.quote(representation.id())
              + " has no samples, or their times do not rise");
    }
    samples.put(endNanos, Optional.empty());
    return samples;
  }

  /** Fetches all segments of a track, and joins them into one fragmented MP4 file. */
  private Movie fetch(Representation representation) throws IOException {
    List<byte[]> parts = new ArrayList<>();
    long lastPartStart = 0;
    long total = 0;
    for (Resource resource : representation.resources()) {
      byte[] part = fetcher.read(resource);
      lastPartStart = total;
      parts.add(part);
      total += part.length;
      if (total > Limits.MAX_TEXT_BYTES) {
        throw new GreenMetadataException(
            "the track "
                + Text.quote(representation.id())
                + " has more than "
                + (Limits.MAX_TEXT_BYTES >> 20)
                + " MiB");
      }
    }
    Movie movie = new Movie(new ByteSource(JoinedChannel.of(parts)));
    // A file that is cut off would pass for a shorter track, but its index gives the true size.
    for (Box box : movie.topLevel()) {
      if (box.type.equals("sidx")
          && box.start >= lastPartStart
          && SegmentIndex.endOfIndexed(box) > total) {
        throw new GreenMetadataException(
            "the track " + Text.quote(representation.id()) + " is cut off");
      }
    }
    return movie;
  }

  private static Track track(Movie movie, String entryType) throws GreenMetadataException {
    return movie.tracks().stream()
        .filter(track -> track.entryType().equals(entryType))
        .findFirst()
        .orElseThrow(
            () ->
                new GreenMetadataException(
                    "a representation that is listed as " + entryType + " has no such track"));
  }
}

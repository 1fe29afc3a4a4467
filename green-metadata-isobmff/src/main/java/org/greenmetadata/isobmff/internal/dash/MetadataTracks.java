package org.greenmetadata.isobmff.internal.dash;

import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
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
import org.greenmetadata.isobmff.internal.boxes.ByteSource;
import org.greenmetadata.isobmff.internal.boxes.GreenBoxes;
import org.greenmetadata.isobmff.internal.boxes.JoinedChannel;
import org.greenmetadata.isobmff.internal.dash.Manifest.Period;
import org.greenmetadata.isobmff.internal.dash.Representation.Resource;
import org.greenmetadata.isobmff.internal.reading.Movie;
import org.greenmetadata.isobmff.internal.reading.Track;
import org.greenmetadata.isobmff.internal.reading.TrackReader;

/** Fetches and parses the metadata tracks that a manifest lists. */
public final class MetadataTracks {
  /** Parses one sample of a track. */
  public interface Parser<T> {
    T parse(ByteBuffer bytes) throws GreenMetadataException;
  }

  private final Fetcher fetcher;

  public MetadataTracks(Fetcher fetcher) {
    this.fetcher = fetcher;
  }

  /** Returns the whole of a {@code dfce} track, in its own media time. */
  public Timeline display(Representation representation) throws IOException {
    Movie movie = fetch(representation);
    return DisplayTrack.read(movie, track(movie, GreenBoxes.SAMPLE_ENTRY));
  }

  /**
   * Returns a track's samples by their presentation time in nanoseconds; an empty value marks the
   * end of the last.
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
            (time, bytes, repeat) ->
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

  private Movie fetch(Representation representation) throws IOException {
    List<Resource> resources = new ArrayList<>();
    representation.initialization().ifPresent(resources::add);
    resources.addAll(representation.segments());
    List<byte[]> parts = new ArrayList<>();
    URI fetched = null;
    byte[] file = {};
    long total = 0;
    for (Resource resource : resources) {
      boolean whole = resource.equals(Resource.whole(resource.uri()));
      byte[] part =
          whole
              ? null
              : fetcher.fetchRange(resource.uri(), resource.start(), resource.end()).orElse(null);
      if (part == null) {
        file = resource.uri().equals(fetched) ? file : fetcher.fetch(resource.uri());
        fetched = resource.uri();
        int end = (int) Math.min(resource.end(), file.length);
        part = whole ? file : Arrays.copyOfRange(file, (int) Math.min(resource.start(), end), end);
      }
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
    return new Movie(new ByteSource(JoinedChannel.of(parts)));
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

package org.greenmetadata.isobmff.dash;

import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.isobmff.dash.Indications.Reduction;
import org.greenmetadata.isobmff.dash.Manifest.Period;
import org.greenmetadata.isobmff.dash.Representation.Resource;
import org.greenmetadata.isobmff.internal.DisplayTrack;
import org.greenmetadata.isobmff.internal.boxes.ByteSource;
import org.greenmetadata.isobmff.internal.boxes.GreenBoxes;
import org.greenmetadata.isobmff.internal.boxes.JoinedChannel;
import org.greenmetadata.isobmff.internal.reading.Movie;
import org.greenmetadata.isobmff.internal.reading.Track;
import org.greenmetadata.isobmff.internal.reading.TrackReader;
import org.greenmetadata.streaming.Rendition;
import org.greenmetadata.streaming.Segment;
import org.greenmetadata.streaming.StreamSelector;

/**
 * Reads the power metadata of a static presentation, for a player. Times count from the start of
 * the presentation. No video segment is fetched. Not thread-safe.
 */
public final class DashReader {
  /** The manifest gives no quality, so the top representation is taken to have this PSNR. */
  private static final double TOP_PSNR = 42;

  /** And each halving of the bandwidth to cost this much. */
  private static final double DECIBELS_PER_HALVING = 4;

  private static final long LONGEST_SHORTFALL_MICROS = 500_000;

  /** Gets files, by the player's own means. */
  @FunctionalInterface
  public interface Fetcher {
    /** Returns the bytes at an address. */
    byte[] fetch(URI address) throws IOException;

    /**
     * Returns the bytes from {@code start} up to {@code end}, which is {@link Long#MAX_VALUE} for
     * the rest of the file. By default it returns nothing, and the reader fetches the whole file.
     */
    default Optional<byte[]> fetchRange(URI address, long start, long end) throws IOException {
      return Optional.empty();
    }
  }

  private interface Parser<T> {
    T parse(ByteBuffer bytes) throws GreenMetadataException;
  }

  private final Manifest manifest;
  private final Fetcher fetcher;

  private DashReader(Manifest manifest, Fetcher fetcher) {
    this.manifest = manifest;
    this.fetcher = fetcher;
  }

  /** Fetches and parses a manifest. */
  public static DashReader open(URI manifest, Fetcher fetcher) throws IOException {
    return new DashReader(new Manifest(fetcher.fetch(manifest), manifest), fetcher);
  }

  /** Opens a presentation on disk; remote addresses are refused. */
  public static DashReader open(Path manifest) throws IOException {
    return open(manifest, Map.of());
  }

  /** Opens a presentation on disk, with a folder for each remote address that it has. */
  public static DashReader open(Path manifest, Map<URI, Path> byAddress) throws IOException {
    Folders folders = new Folders(byAddress);
    return open(
        manifest.toAbsolutePath().normalize().toUri(),
        address -> {
          Path file = folders.pathOf(address);
          if (!Files.isRegularFile(file)) {
            throw new GreenMetadataException(file + " is missing");
          }
          return Text.readBytes(file);
        });
  }

  /**
   * Fetches the {@code dipi} and {@code depi} tracks, for a {@link StreamSelector}. Each
   * rendition's coding PSNR is only an estimate from its bandwidth; replace it if you know better.
   */
  public List<Segment> segments() throws IOException {
    List<Segment> segments = new ArrayList<>();
    List<Period> periods = periodsWith(Indications.DISPLAY);
    for (int i = 0; i < periods.size(); i++) {
      long next = i + 1 < periods.size() ? periods.get(i + 1).start() : Long.MAX_VALUE;
      addSegments(periods.get(i), Math.min(next, periods.get(i).end()), segments);
    }
    return List.copyOf(segments);
  }

  /**
   * Fetches the {@code dfce} tracks, for a {@code PowerOptimizer}, as one timeline in microseconds.
   * It dims nothing where a period has no such track, or a track has a gap. It is not for HDR
   * videos.
   */
  public Timeline timeline() throws IOException {
    NavigableMap<Long, Sample> samples = new TreeMap<>();
    MetadataFormat format = null;
    long end = 0;
    for (Period period : periodsWith(GreenBoxes.SAMPLE_ENTRY)) {
      Representation representation = period.withCodec(GreenBoxes.SAMPLE_ENTRY).get(0);
      Movie movie = fetch(representation);
      Timeline part = DisplayTrack.read(movie, track(movie, GreenBoxes.SAMPLE_ENTRY));
      if (format != null && !format.variants().equals(part.format().variants())) {
        throw new GreenMetadataException("its periods have different display limits");
      }
      format =
          new MetadataFormat(
              Ticks.MICROS,
              part.format().variants(),
              format == null || format.targets().equals(part.format().targets())
                  ? part.format().targets()
                  : List.of());
      long start = Ticks.toMicros(period.start(), Manifest.NANOS);
      long shift = Ticks.toMicros(period.start() - representation.offsetNanos(), Manifest.NANOS);
      samples.tailMap(start).clear();
      undimBetween(
          samples,
          end,
          Math.max(start, shift + Ticks.toMicros(part.startTime(), part.format().timescale())));
      for (Sample sample : part.samples()) {
        long time =
            Math.max(start, shift + Ticks.toMicros(sample.time(), part.format().timescale()));
        samples.put(time, sample.withTime(time));
      }
      end = shift + Ticks.toMicros(part.endTime(), part.format().timescale());
    }
    Period last = manifest.periods.get(manifest.periods.size() - 1);
    long presentationEnd =
        Ticks.toMicros(
            last.duration() == Manifest.UNKNOWN ? last.start() + Manifest.NANOS : last.end(),
            Manifest.NANOS);
    end = undimBetween(samples, end, presentationEnd) ? presentationEnd : end;
    for (Period period : manifest.periods) {
      // A track may run on past its period, into one that it says nothing about.
      long start = Ticks.toMicros(period.start(), Manifest.NANOS);
      Map.Entry<Long, Sample> before = samples.lowerEntry(start);
      if (before != null
          && period.duration() != 0
          && period.withCodec(GreenBoxes.SAMPLE_ENTRY).isEmpty()) {
        long until =
            period.duration() == Manifest.UNKNOWN
                ? Long.MAX_VALUE
                : Ticks.toMicros(period.end(), Manifest.NANOS);
        samples.subMap(start, until).clear();
        samples.put(start, before.getValue().undimmedAt(start));
        end = Math.max(end, Math.min(until, presentationEnd));
      }
    }
    Timeline.Builder timeline = Timeline.builder(Objects.requireNonNull(format));
    samples.values().forEach(timeline::add);
    try {
      return timeline.build(end);
    } catch (IllegalArgumentException e) {
      throw new GreenMetadataException("its dfce tracks do not fit its periods: " + e.getMessage());
    }
  }

  /** Returns how many videos have power metadata, over all periods. */
  public int videoCount() {
    return manifest.periods.stream()
        .mapToInt(period -> period.withCodec(Indications.DECODER).size())
        .sum();
  }

  /** Ends the last sample at a track's end, if more than a rounding or a longer sound follows. */
  private static boolean undimBetween(
      NavigableMap<Long, Sample> samples, long trackEnd, long next) {
    boolean gap =
        !samples.isEmpty()
            && next - trackEnd > LONGEST_SHORTFALL_MICROS
            && trackEnd > samples.lastKey();
    if (gap) {
      samples.put(trackEnd, samples.lastEntry().getValue().undimmedAt(trackEnd));
    }
    return gap;
  }

  private List<Period> periodsWith(String codec) throws GreenMetadataException {
    List<Period> periods =
        manifest.periods.stream()
            .filter(period -> !period.withCodec(codec).isEmpty())
            .collect(Collectors.toList());
    if (periods.isEmpty()) {
      throw new GreenMetadataException("it has no Green Metadata (no " + codec + " track)");
    }
    return periods;
  }

  private void addSegments(Period period, long until, List<Segment> segments) throws IOException {
    Representation display = period.withCodec(Indications.DISPLAY).get(0);
    NavigableMap<Long, Optional<MetadataSet>> sets =
        samples(period, display, Indications::decodeDisplay);
    Map<Representation, NavigableMap<Long, Optional<Reduction>>> reductions = new LinkedHashMap<>();
    long topBandwidth = 1;
    for (Representation video : period.videos()) {
      Optional<Representation> track =
          period.withCodec(Indications.DECODER).stream()
              .filter(r -> r.describes(video))
              .findFirst();
      if (track.isPresent() && display.describes(video)) {
        reductions.put(video, samples(period, track.get(), Indications::decodeDecoder));
        topBandwidth = Math.max(topBandwidth, video.bandwidth());
      }
    }
    if (reductions.isEmpty()) {
      throw new GreenMetadataException("no video has both a dipi and a depi track");
    }
    DecodingLoads loads = new DecodingLoads(reductions.values());
    for (Map.Entry<Long, Optional<MetadataSet>> entry : sets.entrySet()) {
      long start = Math.max(period.start(), entry.getKey());
      long end =
          entry.getValue().isPresent() ? Math.min(until, sets.higherKey(entry.getKey())) : start;
      List<Rendition> renditions = new ArrayList<>();
      for (Representation video : end > start ? reductions.keySet() : Set.<Representation>of()) {
        double halvings =
            Math.log((double) topBandwidth / Math.max(1, video.bandwidth())) / Math.log(2);
        double load = loads.of(renditions.size(), start + (end - start) / 2);
        renditions.add(
            new Rendition(
                video.id(),
                video.bandwidth(),
                load,
                Math.max(10, TOP_PSNR - DECIBELS_PER_HALVING * halvings)));
      }
      if (end > start) {
        segments.add(
            new Segment(start / 1e9, (end - start) / 1e9, renditions, entry.getValue().get()));
      }
    }
  }

  /**
   * Returns a track's samples by their presentation time in nanoseconds; an empty one ends them.
   */
  private <T> NavigableMap<Long, Optional<T>> samples(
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

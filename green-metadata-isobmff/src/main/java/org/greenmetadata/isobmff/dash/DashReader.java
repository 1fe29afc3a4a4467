package org.greenmetadata.isobmff.dash;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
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
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.isobmff.internal.boxes.GreenBoxes;
import org.greenmetadata.isobmff.internal.dash.Folders;
import org.greenmetadata.isobmff.internal.dash.Indications;
import org.greenmetadata.isobmff.internal.dash.Indications.Reduction;
import org.greenmetadata.isobmff.internal.dash.Manifest;
import org.greenmetadata.isobmff.internal.dash.Manifest.Period;
import org.greenmetadata.isobmff.internal.dash.MetadataTracks;
import org.greenmetadata.isobmff.internal.dash.Representation;
import org.greenmetadata.streaming.Rendition;
import org.greenmetadata.streaming.Segment;
import org.greenmetadata.streaming.StreamSelector;

/**
 * Reads the power metadata of a static DASH presentation, for a player. Times count from the start
 * of the presentation. Not thread-safe.
 *
 * <p>No video segment is fetched. A track that {@link DashWriter} has written usually takes one
 * request, for all periods together. The tracks are fetched again at each call, so keep the
 * results.
 */
public final class DashReader {
  /** A manifest gives no quality, so the highest bandwidth is taken to have this PSNR in dB. */
  private static final double TOP_PSNR = 42;

  /** The PSNR that each halving of the bandwidth is taken to cost. */
  private static final double DECIBELS_PER_HALVING = 4;

  /**
   * A track may end this long before what follows it, because of rounding or sound that outlasts
   * the video. A longer gap is left undimmed.
   */
  private static final long LONGEST_SHORTFALL_MICROS = 500_000;

  /**
   * Gets the manifest and the metadata tracks by the player's own means, such as its HTTP stack.
   */
  @FunctionalInterface
  public interface Fetcher {
    /**
     * Fetches a whole file.
     *
     * @param address the manifest's address, or one that the manifest names, resolved against it
     * @return all bytes of the file
     * @throws IOException if the file cannot be fetched
     */
    byte[] fetch(URI address) throws IOException;

    /**
     * Fetches a part of a file, if this fetcher can. By default it cannot.
     *
     * @param address an address that the manifest names, resolved against the manifest's
     * @param start the offset of the first byte
     * @param end the offset after the last byte, or {@link Long#MAX_VALUE} for the rest of the file
     * @return the bytes of the range, or empty to make the reader {@link #fetch} the whole file
     * @throws IOException if the range cannot be fetched
     */
    default Optional<byte[]> fetchRange(URI address, long start, long end) throws IOException {
      return Optional.empty();
    }
  }

  private final Manifest manifest;
  private final Fetcher fetcher;

  private DashReader(Manifest manifest, Fetcher fetcher) {
    this.manifest = manifest;
    this.fetcher = fetcher;
  }

  /**
   * Fetches and parses a manifest.
   *
   * @param manifest the manifest's address, which its relative addresses are resolved against
   * @param fetcher gets the manifest now, and the tracks when they are asked for
   * @return a reader, also if the presentation has no metadata
   * @throws GreenMetadataException if the manifest is damaged or dynamic
   * @throws IOException if the fetcher fails
   */
  public static DashReader open(URI manifest, Fetcher fetcher) throws IOException {
    return new DashReader(new Manifest(fetcher.fetch(manifest), manifest), fetcher);
  }

  /**
   * Opens a presentation on disk. A track at a remote address is refused when it is read.
   *
   * @param manifest the manifest's file
   * @return a reader, also if the presentation has no metadata
   * @throws GreenMetadataException if the manifest is missing, damaged or dynamic
   * @throws IOException if the manifest cannot be read
   */
  public static DashReader open(Path manifest) throws IOException {
    return open(manifest, Map.of());
  }

  /**
   * Opens a presentation on disk whose manifest puts files on a server.
   *
   * @param manifest the manifest's file
   * @param byAddress the folder that holds the files below each remote address
   * @return a reader, also if the presentation has no metadata
   * @throws GreenMetadataException if the manifest is missing, damaged or dynamic
   * @throws IOException if the manifest cannot be read
   */
  public static DashReader open(Path manifest, Map<URI, Path> byAddress) throws IOException {
    return open(manifest.toAbsolutePath().normalize().toUri(), new Folders(byAddress));
  }

  /**
   * Fetches the power indications ({@code dipi} and {@code depi} tracks), for a {@link
   * StreamSelector}. Each rendition's coding PSNR is only an estimate from its bandwidth; replace
   * it if you know better.
   *
   * @return the segments of all periods that have these tracks, in order of time
   * @throws GreenMetadataException if those tracks are missing or damaged
   * @throws IOException if the fetcher fails
   */
  public List<Segment> segments() throws IOException {
    List<Segment> segments = new ArrayList<>();
    List<Period> periods = periodsWith(Indications.DISPLAY);
    MetadataTracks tracks =
        new MetadataTracks(fetcher, periods, Indications.DISPLAY, Indications.DECODER);
    for (int i = 0; i < periods.size(); i++) {
      long next = i + 1 < periods.size() ? periods.get(i + 1).start() : Long.MAX_VALUE;
      addSegments(tracks, periods.get(i), Math.min(next, periods.get(i).end()), segments);
    }
    return List.copyOf(segments);
  }

  /**
   * Fetches the dimming levels ({@code dfce} tracks), for a {@code PowerOptimizer}. A player must
   * not apply them to an HDR video.
   *
   * @return one timeline for all periods, in microseconds. It dims nothing where a period has no
   *     such track, or a track has a gap.
   * @throws GreenMetadataException if no period has such a track, one is damaged, or the periods
   *     have different display limits
   * @throws IOException if the fetcher fails
   */
  public Timeline timeline() throws IOException {
    NavigableMap<Long, Sample> samples = new TreeMap<>();
    MetadataFormat format = null;
    long end = 0;
    List<Period> periods = periodsWith(GreenBoxes.SAMPLE_ENTRY);
    MetadataTracks tracks = new MetadataTracks(fetcher, periods, GreenBoxes.SAMPLE_ENTRY);
    for (Period period : periods) {
      Representation representation = period.withCodec(GreenBoxes.SAMPLE_ENTRY).get(0);
      Timeline part = tracks.display(representation);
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
      // A track may last longer than its period. It must not dim a next period that has no track.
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

  /**
   * {@return how many videos have power metadata, counted once in each period} Nothing is fetched.
   */
  public int videoCount() {
    return manifest.periods.stream()
        .mapToInt(period -> period.withCodec(Indications.DECODER).size())
        .sum();
  }

  /**
   * Adds an undimmed sample at a track's end if a real gap lies between that end and {@code next},
   * and returns whether it did. Times are in microseconds.
   */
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

  /** Adds a segment for each of a period's dipi samples that starts before {@code until} (ns). */
  private static void addSegments(
      MetadataTracks tracks, Period period, long until, List<Segment> segments) throws IOException {
    Representation display = period.withCodec(Indications.DISPLAY).get(0);
    NavigableMap<Long, Optional<MetadataSet>> sets =
        tracks.samples(period, display, Indications::decodeDisplay);
    Map<Representation, NavigableMap<Long, Optional<Reduction>>> reductions = new LinkedHashMap<>();
    long topBandwidth = 1;
    for (Representation video : period.videos()) {
      Optional<Representation> track =
          period.withCodec(Indications.DECODER).stream()
              .filter(r -> r.describes(video))
              .findFirst();
      if (track.isPresent() && display.describes(video)) {
        reductions.put(video, tracks.samples(period, track.get(), Indications::decodeDecoder));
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
}

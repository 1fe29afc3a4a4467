package org.greenmetadata.toolkit.internal.hls;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.internal.carriage.Shifts;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.isobmff.internal.ladder.Encoding;
import org.greenmetadata.ts.TsCodec;
import org.greenmetadata.ts.TsFile;
import org.greenmetadata.ts.TsOptions;

/**
 * A rendition's metadata, at 90 kHz from its first picture.
 *
 * @param shared whether it is the track of all renditions, which states the lowest of their PSNRs
 */
public record HlsMetadata(Timeline timeline, boolean shared) {
  /** How many folders above a media playlist its master is looked for. */
  private static final int FOLDERS_UP = 2;

  public static Optional<HlsMetadata> find(HlsPresentation presentation, Rendition rendition)
      throws IOException {
    if (rendition.takesSections()) {
      return sections(rendition).map(timeline -> new HlsMetadata(timeline, false));
    }
    Optional<Path> track =
        presentation.isMaster() ? trackOf(presentation.top) : trackNear(presentation.top.path());
    if (track.isEmpty()) {
      return Optional.empty();
    }
    if (!Files.isRegularFile(track.get())) {
      throw new GreenMetadataException("its track " + track.get() + " is missing");
    }
    try (Mp4File file = Mp4File.open(track.get())) {
      return file.read().map(timeline -> new HlsMetadata(timeline, true));
    }
  }

  private static Optional<Timeline> sections(Rendition rendition) throws IOException {
    NavigableMap<Long, Sample> samples = new TreeMap<>();
    MetadataFormat format = null;
    long end = 0;
    for (Run run : rendition.runs()) {
      Timeline part = TsFile.open(run.open(), TsOptions.DEFAULT).read().orElse(null);
      long start = ticks(run.start);
      samples.tailMap(start).clear();
      // A run without metadata, such as an advert that was put in later, is not dimmed.
      if (!samples.isEmpty()) {
        samples.put(start, samples.lastEntry().getValue().undimmedAt(start));
      }
      end = ticks(run.end);
      if (part != null) {
        if (format != null && !format.equals(part.format())) {
          throw new GreenMetadataException(
              "its levels or display limits change at a discontinuity");
        }
        format = part.format();
        Timeline moved = Shifts.moved(part, TsCodec.TIMESCALE, start - ticks(run.origin()));
        moved.samples().forEach(sample -> samples.put(sample.time(), sample));
        end = moved.endTime();
      }
    }
    if (format == null) {
      return Optional.empty();
    }
    Timeline.Builder timeline = Timeline.builder(format);
    samples.values().forEach(timeline::add);
    return Optional.of(timeline.build(Math.max(end, samples.lastKey() + 1)));
  }

  private static long ticks(long nanos) {
    return Ticks.rescale(nanos, Encoding.NANOS, TsCodec.TIMESCALE);
  }

  private static Optional<Path> trackOf(PlaylistFile master) throws GreenMetadataException {
    for (String line : master.playlist().lines) {
      if (HlsPresentation.namesTrack(line)) {
        return Optional.of(master.require(Attributes.get(line, "VALUE")));
      }
    }
    return Optional.empty();
  }

  /** Only a master can name the track. */
  private static Optional<Path> trackNear(Path media) throws IOException {
    Path folder = media.getParent();
    for (int up = 0;
        up <= FOLDERS_UP && folder != null && Files.isReadable(folder);
        up++, folder = folder.getParent()) {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path master :
            files.filter(file -> file.toString().endsWith(".m3u8")).sorted().toList()) {
          Optional<Path> track =
              HlsPresentation.listedBy(master).contains(media)
                  ? trackOf(PlaylistFile.read(master, Map.of()))
                  : Optional.empty();
          if (track.isPresent()) {
            return track;
          }
        }
      }
    }
    return Optional.empty();
  }
}

package org.greenmetadata.toolkit.internal.hls;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.client.internal.hls.Attributes;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.internal.carriage.Shifts;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.isobmff.internal.presentation.ListedFile;
import org.greenmetadata.isobmff.internal.presentation.Run;
import org.greenmetadata.ts.TsCodec;
import org.greenmetadata.ts.TsFile;
import org.greenmetadata.ts.TsOptions;

/**
 * Finds a rendition's metadata: sections in its TS segments, or the track that a master playlist
 * names.
 */
public final class HlsMetadata {
  /** How many folders above a media playlist its master is looked for. */
  private static final int FOLDERS_UP = 2;

  private HlsMetadata() {}

  /** Returns a rendition's metadata in presentation time, at 90 kHz. */
  public static Optional<Timeline> read(HlsPresentation presentation, VideoPlaylist video)
      throws IOException {
    if (video.takesSections()) {
      return sections(presentation.media().runsAt(video.rendition.position));
    }
    Optional<PlaylistFile> master = masterWithTrack(presentation);
    if (master.isEmpty()) {
      return Optional.empty();
    }
    Path track =
        ((ListedFile.OnDisk) master.get().require(trackAddress(master.get()).orElseThrow())).path();
    if (!Files.isRegularFile(track)) {
      throw new GreenMetadataException("its track " + track + " is missing");
    }
    Optional<Timeline> timeline;
    try (Mp4File file = Mp4File.open(track)) {
      timeline = file.read();
    } catch (GreenMetadataException e) {
      throw new GreenMetadataException("its track " + track + ": " + e.getMessage());
    }
    return timeline.isEmpty() || presentation.isMaster()
        ? timeline
        : Optional.of(partFor(presentation, timeline.get(), master.get()));
  }

  /**
   * Cuts a master's track to a media playlist that starts later or ends earlier than the others.
   */
  private static Timeline partFor(HlsPresentation alone, Timeline track, PlaylistFile master)
      throws IOException {
    long timescale = track.format().timescale();
    long length = Ticks.rescale(track.endTime(), timescale, Run.NANOS);
    long listed =
        alone.videos().get(0).runs().stream()
            .mapToLong(run -> run.listedEnd - run.listedStart)
            .sum();
    if (length - listed > HlsLayout.GREATEST_DRIFT) {
      HlsPresentation whole = new HlsPresentation(master.path());
      for (VideoPlaylist video : whole.videos()) {
        if (video.file.path().equals(alone.top.path())
            && whole.media().end() - alone.media().end() > HlsLayout.GREATEST_DRIFT) {
          long delay =
              whole.media().runsAt(video.rendition.position).get(0).start
                  - alone.media().runsAt(0).get(0).start;
          Timeline moved = Shifts.moved(track, Run.NANOS, -delay);
          return Shifts.moved(Shifts.part(moved, 0, alone.media().end()), timescale, 0);
        }
      }
    }
    return track;
  }

  /** Returns the track file and the master playlist that names it, if there are any. */
  static List<Path> trackFiles(HlsPresentation presentation) throws IOException {
    List<Path> files = new ArrayList<>();
    PlaylistFile master = masterWithTrack(presentation).orElse(null);
    if (master != null) {
      files.add(master.path());
      master.find(trackAddress(master).orElseThrow()).ifPresent(files::add);
    }
    return files;
  }

  private static Optional<Timeline> sections(List<Run> runs) throws IOException {
    NavigableMap<Long, Sample> samples = new TreeMap<>();
    MetadataFormat format = null;
    long end = 0;
    for (Run run : runs) {
      Timeline part = TsFile.open(run.segments.open(), TsOptions.DEFAULT).read().orElse(null);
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
        Timeline moved =
            Shifts.moved(part, TsCodec.TIMESCALE, start - ticks(run.start - run.shift));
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
    return Ticks.rescale(nanos, Run.NANOS, TsCodec.TIMESCALE);
  }

  private static Optional<String> trackAddress(PlaylistFile master) {
    return master.playlist().lines.stream()
        .filter(HlsPresentation::namesTrack)
        .map(line -> Attributes.get(line, "VALUE"))
        .findFirst();
  }

  /**
   * Only a master playlist can name the track, so for a media playlist one is looked for nearby.
   */
  private static Optional<PlaylistFile> masterWithTrack(HlsPresentation presentation)
      throws IOException {
    if (presentation.isMaster()) {
      return trackAddress(presentation.top).map(address -> presentation.top);
    }
    Path media = presentation.top.path();
    Path folder = media.getParent();
    for (int up = 0;
        up <= FOLDERS_UP && folder != null && Files.isReadable(folder);
        up++, folder = folder.getParent()) {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file :
            files.filter(name -> name.toString().endsWith(".m3u8")).sorted().toList()) {
          if (HlsPresentation.listedBy(file).contains(media)) {
            PlaylistFile master = readMaster(file);
            if (trackAddress(master).isPresent()) {
              return Optional.of(master);
            }
          }
        }
      }
    }
    return Optional.empty();
  }

  private static PlaylistFile readMaster(Path file) throws IOException {
    try {
      return PlaylistFile.read(file, Map.of());
    } catch (GreenMetadataException e) {
      throw new GreenMetadataException("its master playlist " + file + ": " + e.getMessage());
    }
  }
}

package org.greenmetadata.toolkit.internal.hls;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.client.internal.DiskStorage;
import org.greenmetadata.client.internal.hls.HlsTrack;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.internal.carriage.Shifts;
import org.greenmetadata.isobmff.internal.presentation.Run;
import org.greenmetadata.ts.TsCodec;
import org.greenmetadata.ts.TsFile;
import org.greenmetadata.ts.TsOptions;

/**
 * Reads the metadata of an HLS presentation: the MP4 track that its master playlist names, or the
 * MPEG-2 TS sections in a rendition's segments.
 */
public final class HlsMetadata {
  private HlsMetadata() {}

  /** Reads the track that a master playlist names, and no other playlist or segment. */
  public static Optional<Timeline> trackOfMaster(PlaylistFile master) throws IOException {
    HlsTrack track = findTrack(master).orElse(null);
    return track == null ? Optional.empty() : Optional.of(track.read(master.storage()));
  }

  /**
   * Reads a media playlist's part of a track. A media playlist cannot name a track, so a master
   * that lists the playlist is sought beside it, and on disk also in the folders above.
   */
  public static Optional<Timeline> trackOfMediaPlaylist(HlsPresentation presentation)
      throws IOException {
    PlaylistFile top = presentation.top;
    HlsTrack track = findTrack(top).orElse(null);
    if (track == null) {
      return Optional.empty();
    }
    Timeline timeline = track.read(top.storage());
    PlaylistFile master = new PlaylistFile(top.fileAt(track.masterAddress()), track.master());
    return Optional.of(partFor(presentation, timeline, master));
  }

  /**
   * Moves a track onto the clock of the presentation's pictures and sections, at 90 kHz. The track
   * follows the EXTINF durations at each discontinuity, and those may be shorter than the pictures.
   * This reads all clear video segments.
   */
  public static Timeline onPictureClock(HlsPresentation presentation, Timeline track)
      throws IOException {
    HlsLayout layout = presentation.layout();
    return Shifts.retimed(
        Shifts.moved(track, Run.NANOS, 0),
        TsCodec.TIMESCALE,
        time -> ticks(layout.presentationTime(time)));
  }

  /**
   * Returns the track file of a playlist on disk and the master that names it, if there are any.
   */
  static List<Path> trackFiles(PlaylistFile top) throws IOException {
    try {
      HlsTrack track = findTrack(top).orElse(null);
      return track == null
          ? List.of()
          : List.of(DiskStorage.pathOf(track.masterAddress()), DiskStorage.pathOf(track.address()));
    } catch (GreenMetadataException notOnDisk) {
      // No output can replace a track on a server. A job that needs the track reports the address.
      return List.of();
    }
  }

  private static Optional<HlsTrack> findTrack(PlaylistFile top) throws IOException {
    return top.playlist().isMaster()
        ? HlsTrack.ofMaster(top.address(), top.playlist())
        : HlsTrack.ofMediaPlaylist(top.storage(), top.address());
  }

  /**
   * Cuts a master's track to a media playlist that starts later or ends earlier than the master's
   * other renditions.
   */
  private static Timeline partFor(
      HlsPresentation mediaPlaylist, Timeline track, PlaylistFile master) throws IOException {
    long timescale = track.format().timescale();
    long trackNanos = Ticks.rescale(track.endTime(), timescale, Run.NANOS);
    long listedNanos =
        mediaPlaylist.videos().get(0).runs().stream()
            .mapToLong(run -> run.listedEnd - run.listedStart)
            .sum();
    if (trackNanos - listedNanos > HlsLayout.GREATEST_DRIFT) {
      HlsPresentation allRenditions = new HlsPresentation(master);
      for (VideoPlaylist video : allRenditions.videos()) {
        // The names leave out an address's query, in which the master may have another token.
        if (video.file.location().toString().equals(mediaPlaylist.top.location().toString())
            && allRenditions.media().end() - mediaPlaylist.media().end()
                > HlsLayout.GREATEST_DRIFT) {
          long delay =
              allRenditions.media().runsAt(video.rendition.position).get(0).start
                  - mediaPlaylist.media().runsAt(0).get(0).start;
          Timeline moved = Shifts.moved(track, Run.NANOS, -delay);
          return Shifts.moved(Shifts.part(moved, 0, mediaPlaylist.media().end()), timescale, 0);
        }
      }
    }
    return track;
  }

  /** Reads the sections in a rendition's TS segments, as one timeline at 90 kHz. */
  public static Optional<Timeline> sections(List<Run> runs) throws IOException {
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
}

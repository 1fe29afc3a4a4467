package org.greenmetadata.client;

import java.io.IOException;
import java.net.URI;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.client.Lookup.Outcome;
import org.greenmetadata.client.VideoMetadata.Location;
import org.greenmetadata.client.internal.Addresses;
import org.greenmetadata.client.internal.Downloader.Document;
import org.greenmetadata.client.internal.Storage;
import org.greenmetadata.client.internal.hls.Attributes;
import org.greenmetadata.client.internal.hls.FirstPicture;
import org.greenmetadata.client.internal.hls.HlsTrack;
import org.greenmetadata.client.internal.hls.Playlist;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.internal.carriage.Shifts;
import org.greenmetadata.isobmff.internal.dash.Manifest;
import org.greenmetadata.isobmff.internal.dash.Representation;

/** Moves an HLS or DASH timeline from the presentation's clock onto the media's timestamps. */
final class TimestampAlignment {
  /**
   * Renditions round their timestamps differently, so the timeline is moved this much earlier, or a
   * frame could get the previous frame's metadata.
   */
  private static final long ROUNDING_MICROS = 1000;

  /** More than one, because the first variant streams may have no video. */
  private static final int VARIANTS_TO_TRY = 3;

  /** Moves an HLS timeline onto the timestamps of the first variant stream that has video. */
  Lookup ofMaster(Storage storage, HlsTrack track, Timeline timeline) throws IOException {
    Playlist master = track.master();
    List<Playlist.Reference> variants =
        master.references.stream()
            .filter(reference -> reference.tag().equals("#EXT-X-STREAM-INF"))
            .sorted(
                Comparator.comparing(
                    variant ->
                        Attributes.get(master.lines.get(variant.line()), "RESOLUTION").isEmpty()))
            .limit(VARIANTS_TO_TRY)
            .collect(Collectors.toList());
    for (Playlist.Reference variant : variants) {
      Document media =
          storage.open(Addresses.resolve(track.masterAddress(), variant.address())).whole();
      Optional<Lookup> result =
          lineUp(storage, media.address(), HlsTrack.parse(media, master.variables), timeline);
      if (result.isPresent()) {
        return result.get();
      }
    }
    return withoutPicture();
  }

  /** Moves an HLS timeline onto the timestamps of one media playlist's segments. */
  Lookup ofMediaPlaylist(Storage storage, URI address, Playlist playlist, Timeline timeline)
      throws IOException {
    return lineUp(storage, address, playlist, timeline).orElse(withoutPicture());
  }

  /**
   * Returns the microseconds to add to a DASH presentation's times to get the media's timestamps.
   * The result is empty if there are several periods, or the videos need different shifts.
   */
  OptionalLong shiftOf(Manifest manifest) throws GreenMetadataException {
    Manifest.Period period = manifest.periods.get(0);
    Set<Long> shiftsInMillis = new HashSet<>();
    long shift = 0;
    for (Representation video : period.videos()) {
      shift = Ticks.toMicros(video.offsetNanos() - period.start(), Manifest.NANOS);
      shiftsInMillis.add(shift / 1000);
    }
    return manifest.periods.size() > 1 || shiftsInMillis.size() > 1
        ? OptionalLong.empty()
        : OptionalLong.of(shift);
  }

  /** Returns an empty value if the playlist starts without video, so that another can be tried. */
  private static Optional<Lookup> lineUp(
      Storage storage, URI address, Playlist playlist, Timeline timeline) throws IOException {
    Optional<Lookup> mismatch = HlsLookup.lengthMismatch(playlist, timeline);
    if (mismatch.isPresent()) {
      return mismatch;
    }
    Playlist.Segment first = playlist.segments.get(0);
    if (playlist.segments.stream().skip(1).anyMatch(Playlist.Segment::discontinuity)) {
      return Optional.of(cannotLineUp("its timestamps start again at a discontinuity"));
    }
    if (first.encrypted()) {
      return Optional.of(cannotLineUp("its timestamps are encrypted"));
    }
    OptionalLong firstPicture =
        first.gap() ? OptionalLong.empty() : FirstPicture.micros(storage, address, first);
    if (!firstPicture.isPresent()) {
      return Optional.empty();
    }
    long start = Ticks.toMicros(timeline.startTime(), timeline.format().timescale());
    Timeline moved =
        Shifts.moved(timeline, Ticks.MICROS, firstPicture.getAsLong() - start - ROUNDING_MICROS);
    return Optional.of(Lookup.found(new VideoMetadata(Location.HLS_TRACK, moved)));
  }

  private static Lookup withoutPicture() {
    return cannotLineUp("its first segment has no picture");
  }

  private static Lookup cannotLineUp(String reason) {
    return Lookup.none(Outcome.CANNOT_LINE_UP, reason);
  }
}

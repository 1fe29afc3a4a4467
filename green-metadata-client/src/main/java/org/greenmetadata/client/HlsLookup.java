package org.greenmetadata.client;

import java.io.IOException;
import java.net.URI;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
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
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.internal.carriage.Shifts;

/** Finds the metadata track of an HLS presentation, and lines it up with the player's clock. */
final class HlsLookup {
  /** A playlist's durations are rounded, and its sound may be a little longer than its video. */
  private static final long LENGTH_SLACK_MICROS = 600_000;

  /** Renditions round their timestamps differently, so each sample takes effect this much early. */
  private static final long ROUNDING_MICROS = 1000;

  /** The first variant streams may have sound alone. */
  private static final int VARIANTS_TO_TRY = 3;

  private final Storage storage;
  private final PlayerClock clock;

  HlsLookup(Storage storage, PlayerClock clock) {
    this.storage = storage;
    this.clock = clock;
  }

  Lookup find(Document document, boolean looksForMaster) throws IOException {
    // A live playlist has tags that the parser refuses, and no track either way.
    String text = Text.decode(document.bytes());
    boolean isMaster = text.contains("#EXT-X-STREAM-INF");
    boolean mayHaveTrack =
        isMaster
            ? text.contains(HlsTrack.DATA_ID)
            : looksForMaster && text.contains("#EXT-X-ENDLIST");
    Optional<HlsTrack> track =
        !mayHaveTrack
            ? Optional.empty()
            : isMaster
                ? HlsTrack.ofMaster(document.address(), HlsTrack.parse(document, Map.of()))
                : HlsTrack.ofMediaPlaylist(storage, document.address());
    if (!track.isPresent()) {
      return Lookup.none(
          Outcome.NO_METADATA,
          isMaster
              ? "the master playlist names no metadata track"
              : "only a master playlist can name a metadata track");
    }
    Timeline timeline = track.get().read(storage);
    if (isMaster && clock == PlayerClock.PRESENTATION) {
      return Lookup.found(new VideoMetadata(Location.HLS_TRACK, timeline));
    }
    for (URI address : isMaster ? variantsOf(track.get()) : List.of(document.address())) {
      Document media = isMaster ? storage.open(address).whole() : document;
      Playlist playlist = HlsTrack.parse(media, track.get().master().variables);
      Optional<Lookup> result = lineUp(timeline, media.address(), playlist);
      if (result.isPresent()) {
        return result.get();
      }
    }
    return cannotLineUp("its first segment has no picture");
  }

  /** Returns an empty value if the playlist starts without video, so that another can be tried. */
  private Optional<Lookup> lineUp(Timeline timeline, URI address, Playlist playlist)
      throws IOException {
    List<Playlist.Segment> segments = playlist.segments;
    long listedMicros = segments.stream().mapToLong(Playlist.Segment::nanos).sum() / 1000;
    if (segments.isEmpty()
        || Math.abs(listedMicros - VideoMetadata.durationMicros(timeline)) > LENGTH_SLACK_MICROS) {
      return Optional.of(cannotLineUp("the playlist and its metadata track differ in length"));
    }
    if (clock == PlayerClock.PRESENTATION) {
      return Optional.of(Lookup.found(new VideoMetadata(Location.HLS_TRACK, timeline)));
    }
    if (segments.stream().skip(1).anyMatch(Playlist.Segment::discontinuity)) {
      return Optional.of(cannotLineUp("its timestamps start again at a discontinuity"));
    }
    if (segments.get(0).encrypted()) {
      return Optional.of(cannotLineUp("its timestamps are encrypted"));
    }
    OptionalLong firstPicture =
        segments.get(0).gap()
            ? OptionalLong.empty()
            : FirstPicture.micros(storage, address, segments.get(0));
    if (!firstPicture.isPresent()) {
      return Optional.empty();
    }
    long start = Ticks.toMicros(timeline.startTime(), timeline.format().timescale());
    Timeline moved =
        Shifts.moved(timeline, Ticks.MICROS, firstPicture.getAsLong() - start - ROUNDING_MICROS);
    return Optional.of(Lookup.found(new VideoMetadata(Location.HLS_TRACK, moved)));
  }

  /** Returns the first few variant streams, beginning with those that state a resolution. */
  private static List<URI> variantsOf(HlsTrack track) throws GreenMetadataException {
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
    URI[] addresses = new URI[variants.size()];
    for (int i = 0; i < addresses.length; i++) {
      addresses[i] = Addresses.resolve(track.masterAddress(), variants.get(i).address());
    }
    return List.of(addresses);
  }

  private static Lookup cannotLineUp(String reason) {
    return Lookup.none(Outcome.CANNOT_LINE_UP, reason);
  }
}

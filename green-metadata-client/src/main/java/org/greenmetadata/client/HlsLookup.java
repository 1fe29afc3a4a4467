package org.greenmetadata.client;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import org.greenmetadata.Timeline;
import org.greenmetadata.client.Lookup.Outcome;
import org.greenmetadata.client.VideoMetadata.Location;
import org.greenmetadata.client.internal.Downloader.Document;
import org.greenmetadata.client.internal.Storage;
import org.greenmetadata.client.internal.hls.HlsTrack;
import org.greenmetadata.client.internal.hls.Playlist;
import org.greenmetadata.internal.Text;

/** Finds the metadata track of an HLS presentation, and lines it up with the player's clock. */
final class HlsLookup {
  /** A playlist's durations are rounded, and its sound may be a little longer than its video. */
  private static final long LENGTH_SLACK_MICROS = 600_000;

  private HlsLookup() {}

  static Lookup find(Storage storage, Document document, ClientOptions options) throws IOException {
    // The text is searched before it is parsed, because the parser throws on some tags of live
    // playlists. A live playlist has no metadata track, which is not an error.
    String text = Text.decode(document.bytes());
    if (text.contains("#EXT-X-STREAM-INF")) {
      Optional<HlsTrack> track =
          text.contains(HlsTrack.DATA_ID)
              ? HlsTrack.ofMaster(document.address(), HlsTrack.parse(document, Map.of()))
              : Optional.empty();
      if (!track.isPresent()) {
        return Lookup.none(Outcome.NO_METADATA, "the master playlist names no metadata track");
      }
      Timeline timeline = track.get().read(storage);
      return options.timestampAlignment == null
          ? found(timeline)
          : options.timestampAlignment.ofMaster(storage, track.get(), timeline);
    }
    HlsTrack track =
        options.sideFileLookup != null && text.contains("#EXT-X-ENDLIST")
            ? options.sideFileLookup.trackOf(storage, document.address()).orElse(null)
            : null;
    if (track == null) {
      return Lookup.none(Outcome.NO_METADATA, "only a master playlist can name a metadata track");
    }
    Timeline timeline = track.read(storage);
    Playlist playlist = HlsTrack.parse(document, track.master().variables);
    return options.timestampAlignment == null
        ? lengthMismatch(playlist, timeline).orElse(found(timeline))
        : options.timestampAlignment.ofMediaPlaylist(
            storage, document.address(), playlist, timeline);
  }

  /**
   * Returns a failed look-up if the track is not as long as the playlist, as after adverts were
   * inserted. Returns an empty value if the lengths agree.
   */
  static Optional<Lookup> lengthMismatch(Playlist playlist, Timeline track) {
    long listedMicros = playlist.segments.stream().mapToLong(Playlist.Segment::nanos).sum() / 1000;
    return playlist.isMaster()
            || Math.abs(listedMicros - VideoMetadata.durationMicros(track)) > LENGTH_SLACK_MICROS
        ? Optional.of(
            Lookup.none(
                Outcome.CANNOT_LINE_UP, "the playlist and its metadata track differ in length"))
        : Optional.empty();
  }

  private static Lookup found(Timeline track) {
    return Lookup.found(new VideoMetadata(Location.HLS_TRACK, track));
  }
}

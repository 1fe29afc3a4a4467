package org.greenmetadata.client;

import java.io.IOException;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import org.greenmetadata.Timeline;
import org.greenmetadata.client.Lookup.Outcome;
import org.greenmetadata.client.VideoMetadata.Location;
import org.greenmetadata.client.internal.DashFetcher;
import org.greenmetadata.client.internal.Downloader.Document;
import org.greenmetadata.client.internal.Storage;
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.internal.carriage.Shifts;
import org.greenmetadata.isobmff.dash.DashReader;
import org.greenmetadata.isobmff.internal.boxes.GreenBoxes;
import org.greenmetadata.isobmff.internal.dash.Manifest;

/** Reads the metadata tracks of a DASH manifest, and lines them up with the player's clock. */
final class DashLookup {
  /** The codec's name is also hexadecimal, so it may occur in a key's ID or a token as well. */
  private static final Pattern NAMES_A_TRACK =
      Pattern.compile("codecs\\s*=\\s*[\"']\\s*" + GreenBoxes.SAMPLE_ENTRY);

  private DashLookup() {}

  static Lookup find(Storage storage, Document document, ClientOptions options) throws IOException {
    // The parser throws on a live manifest. Searching the text first lets a live manifest without
    // a metadata track give NO_METADATA, and not an error.
    Manifest manifest =
        NAMES_A_TRACK.matcher(Text.decode(document.bytes())).find()
            ? new Manifest(document.bytes(), document.address())
            : null;
    if (manifest == null || !manifest.hasDisplayTrack()) {
      return Lookup.none(Outcome.NO_METADATA, "the manifest lists no metadata track");
    }
    OptionalLong shift =
        options.timestampAlignment == null
            ? OptionalLong.of(0)
            : options.timestampAlignment.shiftOf(manifest);
    if (!shift.isPresent()) {
      return Lookup.none(
          Outcome.CANNOT_LINE_UP, "its periods or videos each have their own timestamps");
    }
    long shiftMicros = shift.getAsLong();
    DashReader reader = DashFetcher.readerOf(storage, document);
    Timeline timeline = reader.timeline();
    VideoMetadata metadata =
        new VideoMetadata(
            Location.DASH_TRACKS,
            shiftMicros == 0 ? timeline : Shifts.moved(timeline, Ticks.MICROS, shiftMicros));
    if (options.readsPowerIndications) {
      metadata.segments = reader.segments();
    }
    return Lookup.found(metadata);
  }
}

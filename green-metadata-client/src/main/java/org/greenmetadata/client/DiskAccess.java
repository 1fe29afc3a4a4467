package org.greenmetadata.client;

import java.io.IOException;
import java.util.Optional;
import java.util.OptionalInt;
import org.greenmetadata.Timeline;
import org.greenmetadata.client.VideoMetadata.Location;
import org.greenmetadata.client.internal.DiskStorage;
import org.greenmetadata.client.internal.Storage;
import org.greenmetadata.client.internal.StoredFile;
import org.greenmetadata.internal.carriage.Shifts;
import org.greenmetadata.ts.TsCodec;
import org.greenmetadata.ts.TsFile;
import org.greenmetadata.ts.TsOptions;

/**
 * The parts of a look-up that need a local disk: opening files, and scanning a whole transport
 * stream for its metadata sections, which over a network would download the video. The methods are
 * not static, so that Android's shrinker can drop them from an app that reads no local files.
 */
final class DiskAccess {
  Storage storage() {
    return new DiskStorage();
  }

  Optional<VideoMetadata> readTransportStream(StoredFile file, boolean onMediaTimestamps)
      throws IOException {
    try (TsFile ts = TsFile.open(file.channel(), TsOptions.DEFAULT)) {
      Timeline whole = ts.read().orElse(null);
      if (whole == null) {
        return Optional.empty();
      }
      Timeline usable = whole;
      if (onMediaTimestamps && ts.firstRestart().isPresent()) {
        // Timestamps that restart only slightly earlier repeat those just before the restart, so
        // the timeline ends one second before the restart.
        long end = ts.firstRestart().getAsLong() - TsCodec.TIMESCALE;
        usable = Shifts.part(whole, whole.startTime(), Math.max(whole.startTime() + 1, end));
      }
      VideoMetadata metadata = new VideoMetadata(Location.TS_SECTIONS, usable);
      metadata.durationMicros = VideoMetadata.durationMicros(whole);
      if (ts.videoPrograms().size() > 1 || ts.videoIds().size() > 1) {
        metadata.pid = OptionalInt.of(ts.videoId());
      }
      return Optional.of(metadata);
    }
  }
}

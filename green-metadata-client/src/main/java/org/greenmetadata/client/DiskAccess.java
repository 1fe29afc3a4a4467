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

/** Opens files on disk, where even a whole transport stream can be read for its sections. */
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
        // A small step back repeats the timestamps just before it, so the last second goes too.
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

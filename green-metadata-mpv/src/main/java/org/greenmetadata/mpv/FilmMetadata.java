package org.greenmetadata.mpv;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalLong;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.Carriage;
import org.greenmetadata.internal.SideFile;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.json.TimelineJson;
import org.greenmetadata.ts.TsCodec;
import org.greenmetadata.ts.TsFile;
import org.greenmetadata.ts.TsOptions;

/**
 * A film's metadata, from the file or from beside it.
 *
 * @param track the video that it describes, as mpv counts them from 1; 0 for any
 * @param pid the same in a transport stream; 0 for any
 * @param restart the time from which its timestamps are no longer the timeline's
 * @param beside whether it is from a file beside the film, and so may be another film's
 */
record FilmMetadata(Timeline timeline, int track, int pid, OptionalLong restart, boolean beside) {
  private static final long WRAP_MICROS = Ticks.toMicros(1L << 33, TsCodec.TIMESCALE);

  static Optional<FilmMetadata> find(Path film) throws IOException {
    Optional<FilmMetadata> own = inside(film);
    Path side = own.isPresent() ? null : SideFile.of(film).orElse(null);
    if (side == null) {
      return own;
    }
    try {
      Optional<Timeline> timeline =
          side.toString().endsWith(SideFile.JSON_SUFFIX)
              ? Optional.of(TimelineJson.read(side))
              : inside(side).map(FilmMetadata::timeline);
      return timeline.map(found -> new FilmMetadata(found, 0, 0, OptionalLong.empty(), true));
    } catch (GreenMetadataException e) {
      throw new GreenMetadataException(side.getFileName() + ": " + e.getMessage());
    }
  }

  /**
   * Returns whether it is for the video that mpv plays. A timeline that outlasts the film is
   * another film's, or its timestamps restart.
   */
  boolean fits(MpvState mpv) {
    double seconds =
        Ticks.toSeconds(timeline.endTime() - timeline.startTime(), timeline.format().timescale());
    double duration = mpv.number("duration", seconds);
    // Sound may go on after the video, and a duration may count from zero.
    boolean tooShort =
        beside
            && Math.max(seconds, Ticks.toSeconds(timeline.endTime(), timeline.format().timescale()))
                < 0.9 * duration - 1;
    return (mpv.guessesDuration() || seconds <= duration + 1)
        && !tooShort
        && (track == 0 || mpv.number("vid", track) == track)
        && (pid == 0 || mpv.number("current-tracks/video/src-id", pid) == pid);
  }

  /**
   * Returns the part that mpv's times can be looked up in. A small step back repeats the times just
   * before it.
   */
  Timeline beforeRestart() {
    if (restart.isEmpty()) {
      return timeline;
    }
    long end = Math.max(timeline.startTime() + 1, restart.getAsLong() - TsCodec.TIMESCALE);
    return Timeline.of(
        timeline.format(),
        timeline.samples().stream().filter(sample -> sample.time() < end).toList(),
        end);
  }

  /** FFmpeg counts a transport stream that is about to wrap from below zero. */
  long ownTime(long micros) {
    long start = Ticks.toMicros(timeline.startTime(), timeline.format().timescale());
    return start - micros > WRAP_MICROS / 2 ? micros + WRAP_MICROS : micros;
  }

  private static Optional<FilmMetadata> inside(Path file) throws IOException {
    Carriage carriage = Carriage.of(Carriage.head(file), TsFile::recognizes);
    if (carriage == Carriage.MP4) {
      try (Mp4File mp4 = Mp4File.open(file)) {
        int track =
            mp4.hasVideo() && mp4.hasMetadata() ? mp4.videoIds().indexOf(mp4.videoId()) + 1 : 0;
        return mp4.read()
            .map(timeline -> new FilmMetadata(timeline, track, 0, OptionalLong.empty(), false));
      }
    }
    if (carriage == Carriage.TS) {
      try (TsFile ts = TsFile.open(file, TsOptions.DEFAULT)) {
        int pid =
            ts.videoPrograms().size() > 1 || (ts.hasMetadata() && ts.videoIds().size() > 1)
                ? ts.videoId()
                : 0;
        return ts.read()
            .map(timeline -> new FilmMetadata(timeline, 0, pid, ts.firstRestart(), false));
      }
    }
    return Optional.empty();
  }
}

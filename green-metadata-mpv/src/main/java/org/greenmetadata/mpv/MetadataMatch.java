package org.greenmetadata.mpv;

import java.util.OptionalInt;
import org.greenmetadata.Timeline;
import org.greenmetadata.client.VideoMetadata;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.ts.TsCodec;

/** Compares the metadata that was found with the video that mpv says it plays. */
final class MetadataMatch {
  /** A transport stream's 33-bit timestamps wrap after this long, about 26.5 hours. */
  private static final long WRAP_MICROS = Ticks.toMicros(1L << 33, TsCodec.TIMESCALE);

  private MetadataMatch() {}

  /**
   * Returns whether the metadata has the length of mpv's video, and describes its track. Metadata
   * that outlasts the film is another film's, or the film's timestamps restart.
   */
  static boolean fits(VideoMetadata metadata, MpvState mpv) {
    Timeline timeline = metadata.timeline();
    double seconds = metadata.durationMicros() / 1e6;
    double endSeconds = Ticks.toSeconds(timeline.endTime(), timeline.format().timescale());
    double duration = mpv.number("duration", seconds);
    // Sound may go on after the video, and mpv's duration may count from zero.
    boolean tooShort =
        isFromElsewhere(metadata) && Math.max(seconds, endSeconds) < 0.9 * duration - 1;
    return (mpv.guessesDuration() || seconds <= duration + 1)
        && !tooShort
        && agrees(mpv, "vid", metadata.videoIndex(), 1)
        && agrees(mpv, "current-tracks/video/src-id", metadata.pid(), 0);
  }

  /** Returns whether the metadata is stored apart from the film, and so may be another film's. */
  static boolean isFromElsewhere(VideoMetadata metadata) {
    return metadata.location() == VideoMetadata.Location.SIDE_FILE
        || metadata.location() == VideoMetadata.Location.SERVICE;
  }

  /**
   * Returns a frame's time in the timeline. FFmpeg counts a transport stream whose timestamps are
   * about to wrap from below zero, and the timeline does not.
   */
  static long timelineMicros(Timeline timeline, long mpvMicros) {
    long start = Ticks.toMicros(timeline.startTime(), timeline.format().timescale());
    return start - mpvMicros > WRAP_MICROS / 2 ? mpvMicros + WRAP_MICROS : mpvMicros;
  }

  private static boolean agrees(MpvState mpv, String property, OptionalInt expected, int first) {
    return expected.isEmpty()
        || mpv.number(property, expected.getAsInt() + first) == expected.getAsInt() + first;
  }
}

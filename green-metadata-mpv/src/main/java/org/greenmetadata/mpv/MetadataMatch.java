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
   * Returns whether the metadata has the length of mpv's video, and describes the track that mpv
   * plays. Metadata that is longer than the film belongs to another film, or to one whose
   * timestamps restart.
   */
  static boolean fits(VideoMetadata metadata, MpvState mpv) {
    Timeline timeline = metadata.timeline();
    double seconds = metadata.durationMicros() / 1e6;
    double endSeconds = Ticks.toSeconds(timeline.endTime(), timeline.format().timescale());
    double duration = mpv.number("duration", seconds);
    // Sound may go on after the video, and mpv's duration may count from zero.
    boolean tooShort =
        isStoredSeparately(metadata) && Math.max(seconds, endSeconds) < 0.9 * duration - 1;
    return (mpv.isDurationEstimated() || seconds <= duration + 1)
        && !tooShort
        && agrees(mpv, "vid", metadata.videoIndex(), 1)
        && agrees(mpv, "current-tracks/video/src-id", metadata.pid(), 0);
  }

  /** Returns whether the metadata is stored apart from the film, and so may be another film's. */
  static boolean isStoredSeparately(VideoMetadata metadata) {
    return metadata.location() == VideoMetadata.Location.SIDE_FILE
        || metadata.location() == VideoMetadata.Location.SERVICE;
  }

  /**
   * Converts a frame's time to the timeline's clock, in microseconds. If a transport stream's
   * timestamps wrap soon after its start, FFmpeg counts from below zero, whereas the timeline
   * counts on beyond the wrap.
   */
  static long timelineMicros(Timeline timeline, long mpvMicros) {
    long start = Ticks.toMicros(timeline.startTime(), timeline.format().timescale());
    return start - mpvMicros > WRAP_MICROS / 2 ? mpvMicros + WRAP_MICROS : mpvMicros;
  }

  /**
   * Returns whether a property has the expected value, or either is unknown.
   *
   * @param first what mpv adds to our value: 1 where it counts from 1
   */
  private static boolean agrees(MpvState mpv, String property, OptionalInt expected, int first) {
    return expected.isEmpty()
        || mpv.number(property, expected.getAsInt() + first) == expected.getAsInt() + first;
  }
}

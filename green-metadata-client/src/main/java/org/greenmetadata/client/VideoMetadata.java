package org.greenmetadata.client;

import java.util.List;
import java.util.OptionalInt;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.streaming.Segment;

/** A video's timeline, with what a player needs to check that it is for the picture on screen. */
public final class VideoMetadata {
  /** Where metadata was found. Later releases may add constants. */
  public enum Location {
    /** A track of the MP4 file. */
    MP4_TRACK,
    /** Sections in the transport stream. */
    TS_SECTIONS,
    /** The track that an HLS master playlist names. */
    HLS_TRACK,
    /** The tracks that a DASH manifest lists. */
    DASH_TRACKS,
    /** A file of its own, which may have been made from another video. */
    SIDE_FILE,
    /** The backlight service, which may have another video of the same name. */
    SERVICE
  }

  private final Location location;
  private final Timeline timeline;

  // The look-up that creates this object sets these, before any caller sees it.
  long durationMicros;
  OptionalInt trackId = OptionalInt.empty();
  OptionalInt videoIndex = OptionalInt.empty();
  OptionalInt pid = OptionalInt.empty();
  long unappliedEditMicros;
  List<Segment> segments = List.of();

  VideoMetadata(Location location, Timeline timeline) {
    this.location = location;
    this.timeline = timeline;
    durationMicros = durationMicros(timeline);
  }

  static long durationMicros(Timeline timeline) {
    return Ticks.toMicros(timeline.endTime() - timeline.startTime(), timeline.format().timescale());
  }

  /** {@return where the metadata was found} */
  public Location location() {
    return location;
  }

  /** {@return the timeline, on the {@link PlayerClock} that the client was built for} */
  public Timeline timeline() {
    return timeline;
  }

  /**
   * {@return how long the described video is, in microseconds} If the player's own video is shorter
   * or much longer, the metadata is another video's and must not be applied.
   */
  public long durationMicros() {
    return durationMicros;
  }

  /** {@return the ID of the MP4 video track that is described; empty for other containers} */
  public OptionalInt trackId() {
    return trackId;
  }

  /** {@return that track's position among the MP4 file's video tracks, from 0} */
  public OptionalInt videoIndex() {
    return videoIndex;
  }

  /** {@return the PID of the described video, if a transport stream has more than one video} */
  public OptionalInt pid() {
    return pid;
  }

  /**
   * {@return the microseconds by which a fragmented MP4's edit list of several entries moves its
   * frames; otherwise 0} The timeline includes them. A player that ignores such a list, as Media3
   * does, adds them to its own times.
   */
  public long unappliedEditMicros() {
    return unappliedEditMicros;
  }

  /**
   * {@return a DASH presentation's segments for a {@code StreamSelector}} The list is empty unless
   * the client {@link MetadataClient.Builder#readsPowerIndications reads power indications}.
   */
  public List<Segment> segments() {
    return segments;
  }
}

package org.greenmetadata.client;

/**
 * The kind of time that a player has for each frame. The two kinds differ for HLS, DASH and
 * transport streams.
 */
public enum PlayerClock {
  /**
   * The timestamps in the media, after any edit list, as FFmpeg and mpv give them. The client moves
   * the timeline onto them, and for HLS reads the first segment's headers to do so. If the
   * timestamps restart, two frames can have the same timestamp. A transport stream's timeline
   * therefore ends before the first restart, and no timeline is returned for HLS with
   * discontinuities or DASH with several periods.
   */
  MEDIA_TIMESTAMPS,

  /**
   * One clock that runs through the whole presentation, as Media3 and browsers have. A DASH
   * timeline counts from the presentation's start. An HLS timeline starts with the first segment's
   * first picture. A transport stream's timeline starts at the first timestamp, and keeps counting
   * where the timestamps restart.
   */
  PRESENTATION
}

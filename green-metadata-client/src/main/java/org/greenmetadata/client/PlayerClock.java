package org.greenmetadata.client;

/** The kind of time that a player has for each frame. The two differ for HLS, DASH and a TS. */
public enum PlayerClock {
  /**
   * The timestamps in the media, after any edit list, as FFmpeg and mpv give them. The client moves
   * the timeline onto them, and for HLS reads the first segment's headers to do so. Where
   * timestamps start again, one of them can mean two frames: such a transport stream's timeline
   * ends before that place, and HLS with discontinuities or DASH with several periods gives none.
   */
  MEDIA_TIMESTAMPS,

  /**
   * One clock that runs through the whole presentation, as Media3 and browsers have. A DASH
   * timeline counts from the presentation's start. An HLS timeline starts with the first segment's
   * first picture. A transport stream's starts at its first timestamp, and runs on over restarts.
   */
  PRESENTATION
}

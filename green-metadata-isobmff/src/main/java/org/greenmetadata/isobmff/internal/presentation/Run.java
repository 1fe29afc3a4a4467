package org.greenmetadata.isobmff.internal.presentation;

import java.util.List;
import org.greenmetadata.internal.Ticks;

/**
 * Successive HLS or DASH segments of one rendition that decode as one file. A run maps a picture's
 * own timestamp (media time) to the clock that all renditions share (presentation time), both in
 * nanoseconds. Analysing, writing and verifying all take a picture's time from here.
 */
public final class Run {
  /** The ticks per second of all times in this package. */
  public static final long NANOS = 1_000_000_000;

  /** Containers and manifests round the same instant differently, by up to this much. */
  public static final long SAME_TIME = NANOS / 1000;

  /** A shorter hole between two runs is a rounding, or sound that outlasts the video. */
  public static final long SHORTEST_GAP = NANOS / 2;

  public final Rendition rendition;
  public final Segments segments;

  /** Presentation time minus media time. */
  public final long shift;

  /** When the first picture is shown and the last one ends, in presentation time. */
  public final long start;

  public final long end;

  // Set by the format's reader, before the run is handed out.
  private long shownFrom = Long.MIN_VALUE;
  private long shownUntil = Long.MAX_VALUE;
  private long latestPictureTime;
  boolean followsGap;
  boolean precedesGap;
  boolean dimmable = true;

  public Run(Rendition rendition, Segments segments, long shift, long start, long end) {
    this.rendition = rendition;
    this.segments = segments;
    this.shift = shift;
    this.start = start;
    this.end = end;
    this.latestPictureTime = end - 1;
  }

  /**
   * Marks a gap between two runs that a player shows one after the other. The pictures on both
   * sides stay undimmed, so that the backlight does not jump when a player skips the gap.
   */
  public static void markGap(Run before, Run after) {
    before.precedesGap = true;
    after.followsGap = true;
  }

  /**
   * {@linkplain #markGap Marks} each hole between successive runs that is too long for a rounding.
   */
  public static void markGaps(List<Run> runs) {
    for (int i = 1; i < runs.size(); i++) {
      Run before = runs.get(i - 1);
      Run after = runs.get(i);
      if (Math.max(after.start, after.shownFrom) - Math.min(before.end, before.shownUntil)
          >= SHORTEST_GAP) {
        markGap(before, after);
      }
    }
  }

  /** Leaves out the pictures outside a period, which its segments may overlap on both sides. */
  public void trimTo(long from, long until) {
    shownFrom = from - SAME_TIME;
    shownUntil = until - SAME_TIME;
    latestPictureTime = Long.MAX_VALUE;
  }

  /** Keeps all pictures of this run at the full backlight. */
  public void forbidDimming() {
    dimmable = false;
  }

  /**
   * Returns the presentation time of a picture's timestamp. Unless the run is trimmed, a damaged
   * timestamp past its end counts as its last instant, and so stays before the next HLS
   * discontinuity.
   */
  public long timeOf(long mediaTime, long timescale) {
    return Math.min(latestPictureTime, Ticks.rescale(mediaTime, timescale, NANOS) + shift);
  }

  /** Returns whether a picture with this presentation time is part of the presentation. */
  public boolean shows(long time) {
    return time >= shownFrom && time < shownUntil;
  }
}

package org.greenmetadata.generate;

import java.util.HashMap;
import java.util.Map;
import org.greenmetadata.picture.Histogram;

/**
 * Consecutive frames, of up to four seconds, whose histograms look alike and which share one
 * contrast window: the range of pixel values that a player stretches from black to white. A window
 * for each {@link FrameGroup} would keep moving, since a group can be only a few frames long. Each
 * move would need a new sample, and would make dark areas visibly brighten and darken.
 */
final class Shot {
  static final int MAX_SECONDS = 4;

  /** The largest distance between a frame's histogram and the shot's, in 8-bit steps. */
  private static final double MAX_DISTANCE = 20;

  private final long deadline;
  private final long[] summedCounts = new long[256];
  private final Map<Integer, ContrastSearch.Window> windowsByClipLevel = new HashMap<>();
  private long total;

  Shot(long time, long timescale, Histogram histogram) {
    deadline = time + MAX_SECONDS * timescale;
    add(histogram);
  }

  /**
   * Adds the frame and returns true, unless a cut, a fade or the time limit has ended this shot.
   */
  boolean tryAdd(long time, Histogram histogram) {
    if (time >= deadline || distanceTo(histogram) > MAX_DISTANCE) {
      return false;
    }
    add(histogram);
    return true;
  }

  /** Returns the shot's densest range of values that is at least {@code clipLevel} wide. */
  ContrastSearch.Window window(int clipLevel) {
    return windowsByClipLevel.computeIfAbsent(
        clipLevel, width -> ContrastSearch.find(summedCounts, width));
  }

  private void add(Histogram histogram) {
    for (int value = 0; value < 256; value++) {
      summedCounts[value] += histogram.count(value);
    }
    total += histogram.total();
    windowsByClipLevel.clear();
  }

  /** Returns the earth mover's distance between a frame's histogram and the shot's. */
  private double distanceTo(Histogram next) {
    double ownShare = 1.0 / total;
    double nextShare = 1.0 / next.total();
    double cumulative = 0;
    double distance = 0;
    for (int value = 0; value < 256; value++) {
      cumulative += next.count(value) * nextShare - summedCounts[value] * ownShare;
      distance += Math.abs(cumulative);
    }
    return distance;
  }
}

package org.greenmetadata.generate;

import java.util.HashMap;
import java.util.Map;
import org.greenmetadata.picture.Histogram;

/**
 * Consecutive frames, of up to four seconds, whose histograms look alike and which share one
 * contrast window. A window for each frame group would keep moving, since a group can be only a few
 * frames long. That would cost samples and make shadows pump.
 */
final class Shot {
  static final int MAX_SECONDS = 4;

  /** The largest distance between a frame's histogram and the shot's, in 8-bit steps. */
  private static final double MAX_DISTANCE = 20;

  private final long deadline;
  private final long[] pooled = new long[256];
  private final Map<Integer, ContrastSearch.Window> windows = new HashMap<>();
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

  ContrastSearch.Window window(int clipLevel) {
    return windows.computeIfAbsent(clipLevel, width -> ContrastSearch.find(pooled, width));
  }

  private void add(Histogram histogram) {
    for (int value = 0; value < 256; value++) {
      pooled[value] += histogram.count(value);
    }
    total += histogram.total();
    windows.clear();
  }

  /** Returns the earth mover's distance between a frame's histogram and the shot's. */
  private double distanceTo(Histogram next) {
    double ownShare = 1.0 / total;
    double nextShare = 1.0 / next.total();
    double cumulative = 0;
    double distance = 0;
    for (int value = 0; value < 256; value++) {
      cumulative += next.count(value) * nextShare - pooled[value] * ownShare;
      distance += Math.abs(cumulative);
    }
    return distance;
  }
}

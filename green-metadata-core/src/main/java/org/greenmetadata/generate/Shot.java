package org.greenmetadata.generate;

import java.util.HashMap;
import java.util.Map;
import org.greenmetadata.picture.Histogram;

/**
 * Neighbouring frames that look alike and share a contrast window. Groups can be a few frames long,
 * and a window for each would wander, which costs samples and makes shadows pump.
 */
final class Shot {
  static final int MAX_SECONDS = 4;

  /** How far a frame's values may lie from the shot's on average, in 8-bit steps. */
  private static final double MAX_DISTANCE = 20;

  private final long deadline;
  private final long[] pooled = new long[256];
  private final Map<Integer, ContrastSearch.Window> windows = new HashMap<>();
  private long total;

  Shot(long time, long timescale, Histogram histogram) {
    deadline = time + MAX_SECONDS * timescale;
    add(histogram);
  }

  /** Takes the frame unless a cut, a fade or the time has ended this shot. */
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

  /** The earth mover's distance. */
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

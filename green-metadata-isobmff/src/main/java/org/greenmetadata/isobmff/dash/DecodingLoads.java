package org.greenmetadata.isobmff.dash;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.greenmetadata.isobmff.internal.dash.Indications.Reduction;

/**
 * Works out the decoding load of each video in a DASH period from its {@code depi} track.
 *
 * <p>A track holds only percentages: how much less work a segment is than the most demanding
 * video's, and than the video's own previous segment. Chaining the latter gives the load over time.
 * A load of 1 is the most demanding video's mean over the period.
 */
final class DecodingLoads {
  private final List<NavigableMap<Long, Optional<Reduction>>> tracks;

  /** The most demanding representation's load from each time on, before scaling. */
  private final NavigableMap<Long, Double> highest = new TreeMap<>();

  /** The mean of {@link #highest} over time. */
  private final double mean;

  /** Takes each video's samples by their start in nanoseconds, with an empty value at the end. */
  DecodingLoads(Collection<NavigableMap<Long, Optional<Reduction>>> tracks) {
    this.tracks = new ArrayList<>(tracks);
    // Chain the most demanding video: whole percentages distort its share least.
    NavigableMap<Long, Optional<Reduction>> top =
        Collections.min(
            tracks,
            Comparator.comparingDouble(
                track ->
                    track.values().stream()
                        .mapToInt(r -> r.map(Reduction::fromMost).orElse(0))
                        .average()
                        .orElse(0)));
    double own = 1;
    double sum = 0;
    for (Map.Entry<Long, Optional<Reduction>> entry : top.headMap(top.lastKey()).entrySet()) {
      Reduction reduction = entry.getValue().get();
      own = Math.max(1e-3, Math.min(1e3, own * (1 - reduction.fromPrevious() / 100.0)));
      highest.put(entry.getKey(), own / share(reduction));
      sum += own / share(reduction) * ((double) top.higherKey(entry.getKey()) - entry.getKey());
    }
    mean = sum / ((double) top.lastKey() - top.firstKey());
  }

  /** Returns the load of the video whose track has this index, at a presentation time. */
  double of(int track, long nanos) {
    NavigableMap<Long, Optional<Reduction>> samples = tracks.get(track);
    Reduction reduction = nearest(samples.headMap(samples.lastKey(), false), nanos).get();
    return mean > 0 ? nearest(highest, nanos) / mean * share(reduction) : 1;
  }

  /** Returns a segment's work as a share of the most demanding video's. */
  private static double share(Reduction reduction) {
    return Math.max(0.005, 1 - reduction.fromMost() / 100.0);
  }

  /** Returns the value in force at a time, or the first value for an earlier time. */
  private static <T> T nearest(NavigableMap<Long, T> values, long time) {
    return values.floorEntry(Math.max(time, values.firstKey())).getValue();
  }
}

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

/** Turns one period's two kinds of percentages into loads, where 1 is the mean of the highest. */
final class DecodingLoads {
  private final List<NavigableMap<Long, Optional<Reduction>>> tracks;

  /** The most demanding representation's load from each time on, before scaling. */
  private final NavigableMap<Long, Double> highest = new TreeMap<>();

  private final double mean;

  DecodingLoads(Collection<NavigableMap<Long, Optional<Reduction>>> tracks) {
    this.tracks = new ArrayList<>(tracks);
    // The track nearest to the top loses least to the rounding of its share.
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

  double of(int track, long nanos) {
    NavigableMap<Long, Optional<Reduction>> samples = tracks.get(track);
    Reduction reduction = nearest(samples.headMap(samples.lastKey(), false), nanos).get();
    return mean > 0 ? nearest(highest, nanos) / mean * share(reduction) : 1;
  }

  private static double share(Reduction reduction) {
    return Math.max(0.005, 1 - reduction.fromMost() / 100.0);
  }

  private static <T> T nearest(NavigableMap<Long, T> values, long time) {
    return values.floorEntry(Math.max(time, values.firstKey())).getValue();
  }
}

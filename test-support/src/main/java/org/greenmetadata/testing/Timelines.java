package org.greenmetadata.testing;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.greenmetadata.ContrastWindow;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.OperatingPoint;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.Variants;

/** Made-up metadata, for tests that write it into a container and read it back. */
public final class Timelines {
  private Timelines() {}

  /**
   * Returns a timeline over these frame times, with a new sample at every {@code every}-th frame.
   */
  public static Timeline over(
      List<Long> frames, long timescale, int every, Variants variants, int levels) {
    List<Integer> targets =
        levels == 5
            ? MetadataFormat.DEFAULT_TARGETS
            : IntStream.range(0, levels).mapToObj(i -> 60 - i).toList();
    List<Sample> samples = new ArrayList<>();
    for (int i = 0; i < frames.size(); i += every) {
      MetadataSet set =
          MetadataSet.of(
              255 - i % 200, Collections.nCopies(levels, new OperatingPoint(50, 60 + i % 7)));
      samples.add(
          new Sample(
              frames.get(i),
              Collections.nCopies(
                  variants.size(), i % 3 == 0 ? set : set.withWindow(new ContrastWindow(9, 200)))));
    }
    int last = frames.size() - 1;
    return Timeline.of(
        new MetadataFormat(timescale, variants, targets),
        samples,
        2 * frames.get(last) - frames.get(last - 1));
  }

  public static Timeline over(List<Long> frames, long timescale, int every) {
    return over(frames, timescale, every, Variants.DEFAULT, 5);
  }

  /** Returns the times of evenly spaced frames. */
  public static List<Long> frames(long start, long period, int count) {
    return LongStream.range(0, count).mapToObj(i -> start + i * period).toList();
  }
}

package org.greenmetadata.toolkit.internal.pipe;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.generate.MetadataGenerator;
import org.greenmetadata.toolkit.result.Summary;

/**
 * Computes each level's quality and modelled saving for a stream of any length, in constant memory.
 * The figures are for the first variant on the default display.
 */
final class StreamTotals {
  private static final int BATCH = 1000;

  private final MetadataFormat format;
  private final List<Sample> batch = new ArrayList<>();

  // For each level, the sums of its saving and of its squared error, each weighted by seconds.
  private final double[] savingSums = new double[MetadataSet.MAX_LEVELS + 1];
  private final double[] errorSums = new double[MetadataSet.MAX_LEVELS + 1];

  private List<Summary.Level> lastBatchLevels = List.of();
  long samples;
  double seconds;

  StreamTotals(MetadataFormat format) {
    this.format = format;
  }

  void add(Sample sample) {
    if (batch.size() == BATCH) {
      fold(sample.time());
    }
    batch.add(sample);
    samples++;
  }

  List<Summary.Level> finish(long end, MetadataGenerator generator) {
    fold(Math.max(end, batch.get(batch.size() - 1).time() + 1));
    return lastBatchLevels.stream()
        .map(
            level ->
                new Summary.Level(
                    level.index(),
                    level.target(),
                    generator.worstPsnr(0, level.index()),
                    -10 * Math.log10(errorSums[level.index()] / seconds),
                    savingSums[level.index()] / seconds,
                    OptionalDouble.of(generator.worstHighlights(0, level.index()))))
        .toList();
  }

  /** Adds the batch of samples, which ends at this time, to the sums, and empties the batch. */
  private void fold(long end) {
    Summary part = Summary.of(Timeline.of(format, batch, end));
    lastBatchLevels = part.levels(DisplayProfile.DEFAULT, 0);
    for (Summary.Level level : lastBatchLevels) {
      savingSums[level.index()] += part.seconds() * level.saving();
      errorSums[level.index()] += part.seconds() * Math.pow(10, -level.meanPsnr() / 10);
    }
    seconds += part.seconds();
    batch.clear();
  }
}

package org.greenmetadata.toolkit.result;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.greenmetadata.OperatingPoint;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.codec.PayloadCodec;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.ffmpeg.Analysis;
import org.greenmetadata.generate.WorstFrames;
import org.greenmetadata.internal.Ticks;
import org.jspecify.annotations.Nullable;

/** What a timeline holds and saves. Immutable. */
public final class Summary {

  /**
   * What one level gives. Immutable.
   *
   * @param index 0 for lossless, up to N
   * @param target the PSNR in dB that it promises, if any
   * @param worstPsnr that of the worst frame after an analysis, and else of the worst sample
   * @param meanPsnr that of the mean error
   * @param saving the modelled share of the display's power saved, 0 to 1
   * @param worstHighlights after an analysis, the least share of their light that any frame's
   *     highlights keep
   */
  public record Level(
      int index,
      @Nullable Integer target,
      double worstPsnr,
      double meanPsnr,
      double saving,
      OptionalDouble worstHighlights) {}

  private final Timeline timeline;
  private final @Nullable WorstFrames worstFrames;

  private Summary(Timeline timeline, @Nullable WorstFrames worstFrames) {
    this.timeline = timeline;
    this.worstFrames = worstFrames;
  }

  /** Summarises metadata that was read. */
  public static Summary of(Timeline timeline) {
    return new Summary(timeline, null);
  }

  /** Summarises metadata that was generated. */
  public static Summary of(Analysis analysis) {
    return new Summary(analysis.timeline(), analysis);
  }

  /** Summarises metadata that was generated for several videos, such as those of a presentation. */
  public static Summary of(Timeline timeline, WorstFrames worstFrames) {
    return new Summary(timeline, worstFrames);
  }

  /** Returns the metadata. */
  public Timeline timeline() {
    return timeline;
  }

  /** Returns the analysis, if the metadata comes from that of a single video. */
  public Optional<Analysis> analysis() {
    return worstFrames instanceof Analysis analysis ? Optional.of(analysis) : Optional.empty();
  }

  /** Returns levels 0 to N of a variant, with their savings on a display. */
  public List<Level> levels(DisplayProfile display, int variant) {
    int count =
        timeline.samples().stream()
            .mapToInt(sample -> sample.sets().get(0).levelCount())
            .min()
            .orElse(0);
    List<Level> levels = new ArrayList<>();
    for (int level = 0; level <= count; level++) {
      int lowest = OperatingPoint.LOSSLESS;
      double error = 0;
      long end = timeline.endTime();
      for (int i = timeline.samples().size() - 1; i >= 0; i--) {
        Sample sample = timeline.samples().get(i);
        int psnr = sample.sets().get(variant).psnr(level);
        lowest = Math.min(lowest, psnr);
        error +=
            psnr == OperatingPoint.LOSSLESS
                ? 0
                : Math.pow(10, -psnr / 10.0) * (end - sample.time());
        end = sample.time();
      }
      double worst =
          worstFrames != null
              ? worstFrames.worstPsnr(variant, level)
              : lowest == OperatingPoint.LOSSLESS ? Double.POSITIVE_INFINITY : lowest;
      List<Integer> targets = timeline.format().targets();
      levels.add(
          new Level(
              level,
              level == 0 || targets.isEmpty() ? null : targets.get(level - 1),
              worst,
              -10 * Math.log10(error / (timeline.endTime() - timeline.startTime())),
              display.saving(display.meanMilliwatts(timeline, variant, level)),
              worstFrames == null
                  ? OptionalDouble.empty()
                  : OptionalDouble.of(worstFrames.worstHighlights(variant, level))));
    }
    return levels;
  }

  /** Returns the duration. */
  public double seconds() {
    return Ticks.toSeconds(
        timeline.endTime() - timeline.startTime(), timeline.format().timescale());
  }

  /** Returns the rate of the metadata's own bytes, without the container's. */
  public double bitsPerSecond() {
    return 8.0
        * timeline.samples().stream()
            .mapToLong(sample -> PayloadCodec.MP4.encodeUnit(sample).length)
            .sum()
        / seconds();
  }
}

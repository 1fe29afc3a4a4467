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

/** A video's metadata, with the quality and the modelled saving of each level. Immutable. */
public final class Summary {

  /**
   * The quality and the saving of one level. Immutable.
   *
   * @param index 0 for lossless, up to N
   * @param target the PSNR in dB that the level promises; null for level 0, and if the metadata
   *     names no targets
   * @param worstPsnr the PSNR in dB of the worst frame after an analysis, and otherwise of the
   *     worst sample
   * @param meanPsnr the PSNR in dB of the mean squared error over the whole duration
   * @param saving the modelled share of the display's power saved, 0 to 1
   * @param worstHighlights the least share of their light, 0 to 1, that any frame's highlights
   *     keep; known only after an analysis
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

  /**
   * Summarises stored metadata, for which only the samples' PSNRs are known.
   *
   * @param timeline the metadata
   * @return the summary
   */
  public static Summary of(Timeline timeline) {
    return new Summary(timeline, null);
  }

  /**
   * Summarises the analysis of a single video, with its worst frames.
   *
   * @param analysis the metadata and its measurements
   * @return the summary
   */
  public static Summary of(Analysis analysis) {
    return new Summary(analysis.timeline(), analysis);
  }

  /**
   * Summarises metadata that was generated for several videos, such as those of a presentation.
   *
   * @param timeline the metadata
   * @param worstFrames the worst frames of any of the videos
   * @return the summary
   */
  public static Summary of(Timeline timeline, WorstFrames worstFrames) {
    return new Summary(timeline, worstFrames);
  }

  /** {@return the metadata} */
  public Timeline timeline() {
    return timeline;
  }

  /** {@return the analysis; empty for stored metadata and for a presentation} */
  public Optional<Analysis> analysis() {
    return worstFrames instanceof Analysis analysis ? Optional.of(analysis) : Optional.empty();
  }

  /**
   * Computes the quality and the modelled saving of each level.
   *
   * @param display the display whose saving is modelled
   * @param variant the index of the display limits in the metadata, from 0
   * @return levels 0 to N, where N is the number of levels that every sample has
   * @throws IndexOutOfBoundsException if the metadata has no such variant
   */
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

  /** {@return the duration in seconds} */
  public double seconds() {
    return Ticks.toSeconds(
        timeline.endTime() - timeline.startTime(), timeline.format().timescale());
  }

  /** {@return the bit rate of the metadata's samples, without the container's overhead} */
  public double bitsPerSecond() {
    return 8.0
        * timeline.samples().stream()
            .mapToLong(sample -> PayloadCodec.MP4.encodeUnit(sample).length)
            .sum()
        / seconds();
  }
}

package org.greenmetadata.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.greenmetadata.OperatingPoint;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.Variants;
import org.greenmetadata.codec.PayloadCodec;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.ffmpeg.Analysis;
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.Ticks;
import org.jspecify.annotations.Nullable;

/** What a timeline holds and saves, as a table and as JSON. */
final class Summary {
  static final String MODEL = "gamma 2.2, power in proportion to a backlight of at least 10 %";

  /** The worst PSNR is that of a frame after an analysis, and else that of a sample. */
  record Level(
      int index,
      @Nullable Integer target,
      double worstPsnr,
      double meanPsnr,
      double savingPercent) {}

  private final Timeline timeline;
  private final @Nullable Analysis analysis;

  Summary(Timeline timeline, @Nullable Analysis analysis) {
    this.timeline = timeline;
    this.analysis = analysis;
  }

  List<Level> levels(DisplayProfile display, int variant) {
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
          analysis != null
              ? analysis.worstPsnr(level)
              : lowest == OperatingPoint.LOSSLESS ? Double.POSITIVE_INFINITY : lowest;
      List<Integer> targets = timeline.format().targets();
      levels.add(
          new Level(
              level,
              level == 0 || targets.isEmpty() ? null : targets.get(level - 1),
              worst,
              -10 * Math.log10(error / (timeline.endTime() - timeline.startTime())),
              100 * display.saving(display.meanMilliwatts(timeline, variant, level))));
    }
    return levels;
  }

  static String decibels(double psnr) {
    return Double.isInfinite(psnr) ? "lossless" : Text.format("%.1f dB", psnr);
  }

  double seconds() {
    return Ticks.toSeconds(
        timeline.endTime() - timeline.startTime(), timeline.format().timescale());
  }

  double bitsPerSecond() {
    return 8.0
        * timeline.samples().stream()
            .mapToLong(sample -> PayloadCodec.MP4.encodeUnit(sample).length)
            .sum()
        / seconds();
  }

  void print(Console console) {
    Variants variants = timeline.format().variants();
    console.print(
        "%s%d sample%s over %.2f s, %.0f bit/s of payload",
        analysis == null ? "" : analysis.frames() + " frames, ",
        timeline.samples().size(),
        timeline.samples().size() == 1 ? "" : "s",
        seconds(),
        bitsPerSecond());
    for (int variant = 0; variant < variants.size(); variant++) {
      console.print(
          "%sinterval %d ms, variation %d/2048",
          variants.size() > 1 ? "variant " + variant + ": " : "",
          variants.get(variant).intervalMillis(),
          variants.get(variant).variation());
      console.print(
          "  level    target  %12s  modelled backlight saving",
          analysis == null ? "worst sample" : "worst frame");
      for (Level level : levels(DisplayProfile.DEFAULT, variant)) {
        String target =
            level.index() == 0 ? "lossless" : level.target() == null ? "-" : level.target() + " dB";
        console.print(
            "  %5d  %8s  %12s  %23.1f %%",
            level.index(), target, decibels(level.worstPsnr()), level.savingPercent());
      }
    }
    console.print("model: %s", MODEL);
  }

  Map<String, @Nullable Object> json() {
    Variants variants = timeline.format().variants();
    List<Object> each = new ArrayList<>();
    for (int variant = 0; variant < variants.size(); variant++) {
      List<?> levels =
          levels(DisplayProfile.DEFAULT, variant).stream()
              .map(
                  level ->
                      Json.object(
                          "level",
                          level.index(),
                          "target",
                          level.target(),
                          analysis == null ? "worstSamplePsnr" : "worstFramePsnr",
                          level.worstPsnr(),
                          "modelledSavingPercent",
                          level.savingPercent()))
              .toList();
      each.add(
          Json.object(
              "intervalMillis",
              variants.get(variant).intervalMillis(),
              "variation",
              variants.get(variant).variation(),
              "levels",
              levels));
    }
    Map<String, @Nullable Object> json =
        Json.object(
            "version",
            1,
            "samples",
            timeline.samples().size(),
            "startSeconds",
            Ticks.toSeconds(timeline.startTime(), timeline.format().timescale()),
            "durationSeconds",
            seconds(),
            "payloadBitsPerSecond",
            bitsPerSecond(),
            "model",
            MODEL,
            "variants",
            each);
    if (analysis != null) {
      json.putAll(
          Json.object(
              "frames",
              analysis.frames(),
              "damagedFrames",
              analysis.damagedFrames(),
              "transfer",
              analysis.transfer()));
    }
    return json;
  }
}

package org.greenmetadata.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.greenmetadata.Timeline;
import org.greenmetadata.Variants;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.ffmpeg.Analysis;
import org.greenmetadata.json.JsonText;
import org.greenmetadata.toolkit.result.StreamSummary;
import org.greenmetadata.toolkit.result.Summary;
import org.jspecify.annotations.Nullable;

/**
 * Prints the levels of Green Metadata, with their quality and modelled savings, as a table or as
 * JSON.
 */
final class Summaries {
  private static final String MODEL =
      "gamma 2.2, power in proportion to a backlight of at least 10 %";

  private Summaries() {}

  static String decibels(double psnr) {
    return Double.isInfinite(psnr) ? "lossless" : Console.format("%.1f dB", psnr);
  }

  static void print(Summary summary, Console console) {
    Timeline timeline = summary.timeline();
    Analysis analysis = summary.analysis().orElse(null);
    Variants variants = timeline.format().variants();
    console.print(
        "%s%d sample%s over %.2f s, %.0f bit/s of payload",
        analysis == null ? "" : analysis.frames() + " frames, ",
        timeline.samples().size(),
        timeline.samples().size() == 1 ? "" : "s",
        summary.seconds(),
        summary.bitsPerSecond());
    for (int variant = 0; variant < variants.size(); variant++) {
      console.print(
          "%sinterval %d ms, variation %d/2048",
          variants.size() > 1 ? "variant " + variant + ": " : "",
          variants.get(variant).intervalMillis(),
          variants.get(variant).variation());
      print(summary.levels(DisplayProfile.DEFAULT, variant), console);
    }
    if (analysis != null && analysis.unmeasuredFrames() > 0) {
      console.print(
          "%d frames are left undimmed, because they could not be measured",
          analysis.unmeasuredFrames());
    }
    console.print("model: %s", MODEL);
  }

  static Map<String, @Nullable Object> json(Summary summary) {
    Timeline timeline = summary.timeline();
    Analysis analysis = summary.analysis().orElse(null);
    Variants variants = timeline.format().variants();
    List<Object> each = new ArrayList<>();
    for (int variant = 0; variant < variants.size(); variant++) {
      List<?> levels = json(summary.levels(DisplayProfile.DEFAULT, variant));
      each.add(
          JsonText.object(
              "intervalMillis",
              variants.get(variant).intervalMillis(),
              "variation",
              variants.get(variant).variation(),
              "levels",
              levels));
    }
    Map<String, @Nullable Object> json =
        JsonText.object(
            "version",
            1,
            "samples",
            timeline.samples().size(),
            "startSeconds",
            (double) timeline.startTime() / timeline.format().timescale(),
            "durationSeconds",
            summary.seconds(),
            "payloadBitsPerSecond",
            summary.bitsPerSecond(),
            "model",
            MODEL,
            "variants",
            each);
    if (analysis != null) {
      json.putAll(
          JsonText.object(
              "frames",
              analysis.frames(),
              "damagedFrames",
              analysis.damagedFrames(),
              "unmeasuredFrames",
              analysis.unmeasuredFrames(),
              "transfer",
              analysis.transfer()));
    }
    return json;
  }

  static void print(StreamSummary summary, Console console) {
    console.print(
        "%d frames, %d samples over %.2f s",
        summary.frames(), summary.samples(), summary.seconds());
    print(summary.levels(), console);
    console.print(
        "%d frames missed their target, and %d could not be measured and are left undimmed",
        summary.missedFrames(), summary.unmeasuredFrames());
    console.print("model: %s", MODEL);
  }

  static Map<String, @Nullable Object> json(StreamSummary summary) {
    return JsonText.object(
        "version",
        1,
        "frames",
        summary.frames(),
        "unmeasuredFrames",
        summary.unmeasuredFrames(),
        "missedFrames",
        summary.missedFrames(),
        "samples",
        summary.samples(),
        "durationSeconds",
        summary.seconds(),
        "model",
        MODEL,
        "levels",
        json(summary.levels()));
  }

  private static void print(List<Summary.Level> levels, Console console) {
    boolean analysed = areAnalysed(levels);
    console.print(
        "  level    target  %12s  modelled backlight saving%s",
        analysed ? "worst frame" : "worst sample", analysed ? "  worst highlights keep" : "");
    for (Summary.Level level : levels) {
      console.print(
          "  %5d  %8s  %12s  %23.1f %%%s",
          level.index(),
          target(level),
          decibels(level.worstPsnr()),
          100 * level.saving(),
          analysed
              ? Console.format(
                  "  %19.0f %%", Math.floor(100 * level.worstHighlights().orElseThrow() + 1e-6))
              : "");
    }
  }

  private static boolean areAnalysed(List<Summary.Level> levels) {
    return levels.get(0).worstHighlights().isPresent();
  }

  private static List<?> json(List<Summary.Level> levels) {
    boolean analysed = areAnalysed(levels);
    List<Object> all = new ArrayList<>();
    for (Summary.Level level : levels) {
      Map<String, @Nullable Object> fields =
          JsonText.object(
              "level",
              level.index(),
              "target",
              level.target(),
              analysed ? "worstFramePsnr" : "worstSamplePsnr",
              level.worstPsnr(),
              "modelledSavingPercent",
              100 * level.saving());
      level.worstHighlights().ifPresent(share -> fields.put("worstHighlightsPercent", 100 * share));
      all.add(fields);
    }
    return all;
  }

  static String target(Summary.Level level) {
    return level.index() == 0 ? "lossless" : level.target() == null ? "-" : level.target() + " dB";
  }
}

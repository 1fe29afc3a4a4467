package org.greenmetadata.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.LongStream;
import org.greenmetadata.DisplayLimits;
import org.greenmetadata.Timeline;
import org.greenmetadata.Transfer;
import org.greenmetadata.Variants;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.internal.simulation.Comparison;
import org.greenmetadata.internal.simulation.Method;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "compare", description = "Run every method on a video, through one LCD model.")
final class CompareCommand extends BaseCommand {
  private static final int MAX_POINTS = 2400;

  @Parameters(paramLabel = "VIDEO", description = "The video to measure.")
  private Path input;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT.html",
      description = "Also draw the result as a page.")
  private @Nullable Path output;

  @Option(names = "--force", description = "Replace an existing page.")
  private boolean force;

  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  @Mixin private DisplayOptions display = new DisplayOptions();
  @Mixin private VideoOptions video = new VideoOptions();

  @Override
  int run(Console console) {
    DisplayProfile profile = display.profile();
    Target target = output == null ? null : Target.of(output, force, input, display.file);
    try (Source source = new Source(input, video, console)) {
      if (source.decode(VideoReader::transfer) != Transfer.SDR) {
        throw new Failure(input, "the video is HDR, which every method leaves undimmed");
      }
      Timeline timeline =
          source
              .analyze(
                  GeneratorSettings.DEFAULT.withVariants(Variants.of(generable(profile.limits()))))
              .timeline();
      double seconds = new Summary(timeline, null).seconds();
      Comparison comparison = new Comparison(profile, timeline);
      source.decode(
          reader ->
              reader.measure(
                  Source.counting(
                      (index, picture, counter) -> new Comparison.Measured(picture, counter)),
                  (time, frame) ->
                      comparison.add(Ticks.toMicros(time, reader.timescale()), frame)));
      List<Method> methods = comparison.plan();
      source.decode(
          reader ->
              reader.measure(
                  Source.counting(comparison::score),
                  (time, scores) -> comparison.addScores(scores)));
      if (target != null) {
        List<?> rows =
            methods.stream()
                .map(method -> withCurve(row(method, profile), method.backlights()))
                .toList();
        target.writeText(
            input,
            out ->
                out.write(
                    Page.html(
                        "compare",
                        Json.object(
                            "title",
                            input.getFileName(),
                            "seconds",
                            seconds,
                            "model",
                            profile.name(),
                            "methods",
                            rows))));
      }
      if (json) {
        console.printJson(
            Json.object(
                "version",
                1,
                "model",
                profile.name(),
                "frames",
                comparison.frameCount(),
                "methods",
                methods.stream().map(method -> row(method, profile)).toList()));
      } else {
        print(methods, profile, console);
      }
    }
    return 0;
  }

  private static DisplayLimits generable(DisplayLimits limits) {
    return new DisplayLimits(
        limits.intervalMillis(), Math.max(2, Math.min(205, limits.variation())));
  }

  private static Map<String, @Nullable Object> row(Method method, DisplayProfile profile) {
    return Json.object(
        "name",
        method.name(),
        "setting",
        method.setting(),
        "modelledSavingPercent",
        100 * method.saving(profile),
        "psnr",
        method.psnr(),
        "worstFramePsnr",
        method.worstPsnr(),
        "ssim",
        method.ssim(),
        "deltaE",
        method.deltaE(),
        "largestBacklightStepPercent",
        100 * method.largestStep(),
        "framesUnderFloor",
        method.framesUnderFloor());
  }

  private static Map<String, @Nullable Object> withCurve(
      Map<String, @Nullable Object> row, double[] backlights) {
    int points = Math.min(MAX_POINTS, backlights.length);
    List<java.util.DoubleSummaryStatistics> parts =
        LongStream.range(0, points)
            .mapToObj(
                i ->
                    Arrays.stream(
                            backlights,
                            (int) (i * backlights.length / points),
                            (int) ((i + 1) * backlights.length / points))
                        .summaryStatistics())
            .toList();
    row.putAll(
        Json.object(
            "low",
            parts.stream().map(part -> part.getMin()).toList(),
            "high",
            parts.stream().map(part -> part.getMax()).toList()));
    return row;
  }

  private static void print(List<Method> methods, DisplayProfile profile, Console console) {
    console.print(
        "method             setting          saving      PSNR    SSIM  delta E  largest step  under floor");
    for (Method m : methods) {
      console.print(
          "%-17s  %-15s  %4.1f %%  %8s  %6.4f  %7.2f  %10.1f %%  %11s",
          m.name(),
          m.setting(),
          100 * m.saving(profile),
          Summary.decibels(m.psnr()),
          m.ssim(),
          m.deltaE(),
          100 * m.largestStep(),
          Objects.toString(m.framesUnderFloor(), "-"));
    }
    console.print(
        "Savings are modelled shares of the display's power (model: %s).", profile.name());
  }
}

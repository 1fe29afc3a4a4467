package org.greenmetadata.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.floor.FloorMeasure;
import org.greenmetadata.floor.GridMeasure;
import org.greenmetadata.json.JsonText;
import org.greenmetadata.schedule.Scheduler;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.GreenMetadata;
import org.greenmetadata.toolkit.result.Scheduled;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * {@code greenmeta schedule}: writes the backlight for each frame that takes the least energy on
 * one display. Each frame has a floor, the lowest backlight that keeps its quality, which is
 * measured in a video or read from a file.
 */
@Command(
    name = "schedule",
    description = "Write the backlight file of least energy for one display.")
final class ScheduleCommand extends BaseCommand {
  enum Measure {
    SSIM,
    PERCENTILE,
    GRID,
    PSNR
  }

  @Parameters(arity = "0..1", paramLabel = "VIDEO", description = "The video to measure.")
  private @Nullable Path input;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "What sets each frame's floor: ssim (default), percentile, grid or psnr.")
  private Measure method = Measure.SSIM;

  @Option(
      names = "--threshold",
      paramLabel = "X",
      description = "The method's limit. Default: SSIM 0.9; 2 %% clipped; 4 %% of a block; 40 dB.")
  private @Nullable Double threshold;

  @Option(
      names = "--blocks",
      paramLabel = "N",
      description = "For grid: blocks each way. Default: 6.")
  private int blocks = 6;

  @Option(
      names = "--downsample",
      paramLabel = "N",
      description = "For grid: look at every N-th pixel and row. Default: 2.")
  private int downsampling = 2;

  @Option(
      names = "--frame-step",
      paramLabel = "N",
      description = "For grid: look at every N-th frame. Default: 1.")
  private int frameStep = 1;

  @Option(
      names = "--floors",
      paramLabel = "FILE",
      description = "Instead of a video: one floor, 0 to 1, on each line.")
  private @Nullable Path floorsFile;

  @Option(
      names = "--fps",
      paramLabel = "N",
      description = "With --floors: frames a second. Default: 30.")
  private double fps = 30;

  @Option(
      names = "--steps",
      paramLabel = "N",
      description = "Use the levels k/N, k from 1. Default: the display's, or 20 with --floors.")
  private @Nullable Integer steps;

  @Option(
      names = "--ratio",
      paramLabel = "R",
      description = "The largest relative change. Default: the display's, or 0.5 with --floors.")
  private @Nullable Double ratio;

  @Option(
      names = "--hold",
      paramLabel = "FRAMES",
      description =
          "The least frames between changes. Default: the display's, or 10 with --floors.")
  private @Nullable Integer hold;

  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  @Mixin private OutputOptions output = new OutputOptions();
  @Mixin private DisplayOptions display = new DisplayOptions();
  @Mixin private VideoOptions video = new VideoOptions();

  @Override
  int run(Console console) throws IOException {
    if ((input == null) == (floorsFile == null)
        || (input == null ? given("--method", "--threshold") : given("--fps"))) {
      throw new BadUsage("give either a VIDEO with --method, or --floors FILE with --fps");
    }
    if (method != Measure.GRID && given("--blocks", "--downsample", "--frame-step")) {
      throw new BadUsage("--blocks, --downsample and --frame-step are for --method grid");
    }
    DisplayProfile profile = display.profile();
    FloorMeasure measure = BadUsage.checking(this::measure);
    BadUsage.inRange("--fps", fps, 0.001, 1e6);
    // A scheduler for no frames refuses wrong options before the video is decoded.
    BadUsage.checking(() -> scheduler(profile, new long[0]));
    GreenMetadata toolkit =
        video.toolkit(console).withOverwrite(output.force).withProtectedFiles(display.files());
    Function<long[], Scheduler> scheduler = frameMicros -> scheduler(profile, frameMicros);
    Scheduled result;
    if (input == null) {
      result =
          toolkit.scheduleFloors(Objects.requireNonNull(floorsFile), fps, scheduler, output.path);
    } else {
      try (GreenFile file = toolkit.open(input)) {
        result = file.schedule(measure, profile, scheduler, output.path);
      }
    }
    double saving = 100 * result.saving(profile);
    int changes = result.schedule().changes().size() - 1;
    if (json) {
      console.printJson(
          JsonText.object(
              "version",
              1,
              "output",
              output.path,
              "frames",
              result.frames(),
              "changes",
              changes,
              "model",
              profile.name(),
              "modelledSavingPercent",
              saving));
    } else {
      console.print(
          "%d frames, %d changes, modelled saving %.1f %% (model: %s)",
          result.frames(), changes, saving, profile.name());
      console.print("wrote %s", output.path);
    }
    return 0;
  }

  private FloorMeasure measure() {
    return switch (method) {
      case SSIM -> FloorMeasure.ssim(threshold == null ? 0.9 : threshold);
      case PERCENTILE -> FloorMeasure.percentile(threshold == null ? 2 : threshold);
      case PSNR -> FloorMeasure.psnr(threshold == null ? 40 : threshold);
      case GRID ->
          GridMeasure.of(threshold == null ? 4 : threshold)
              .withBlocks(blocks, blocks)
              .withDownsampling(downsampling)
              .withFrameStep(frameStep);
    };
  }

  private Scheduler scheduler(DisplayProfile profile, long[] frameMicros) {
    boolean hasNoDisplay = floorsFile != null && !given("--device", "--profile");
    int count = (int) BadUsage.inRange("--steps", steps == null ? 20 : steps, 1, 4096);
    Scheduler displayScheduler =
        Scheduler.forDisplay(
            steps == null ? profile : profile.toBuilder().steps(count).build(), frameMicros);
    Scheduler chosen = displayScheduler;
    // A display's scheduler has at most 256 levels, so finer steps need a scheduler made here.
    if (hasNoDisplay || count > 256) {
      double least = hasNoDisplay ? 0 : profile.minimumBacklight() - 1e-9;
      double[] levels =
          IntStream.rangeClosed(1, count)
              .mapToDouble(k -> (double) k / count)
              .filter(level -> level >= least)
              .toArray();
      chosen =
          Scheduler.of(levels, profile.power())
              .withRatio(hasNoDisplay ? 0.5 : displayScheduler.ratio());
    }
    return (ratio == null ? chosen : chosen.withRatio(ratio))
        .withHold(hold != null ? hold : hasNoDisplay ? 10 : displayScheduler.hold());
  }
}

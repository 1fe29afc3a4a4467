package org.greenmetadata.cli;

import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.greenmetadata.Transfer;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.floor.FloorMeasure;
import org.greenmetadata.floor.GridMeasure;
import org.greenmetadata.internal.Checks;
import org.greenmetadata.internal.LongList;
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.internal.simulation.Comparison;
import org.greenmetadata.schedule.BacklightSchedule;
import org.greenmetadata.schedule.Scheduler;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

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
  int run(Console console) {
    if ((input == null) == (floorsFile == null)
        || (input == null ? given("--method", "--threshold") : given("--fps"))) {
      throw new BadUsage("give either a VIDEO with --method, or --floors FILE with --fps");
    }
    if (method != Measure.GRID && given("--blocks", "--downsample", "--frame-step")) {
      throw new BadUsage("--blocks, --downsample and --frame-step are for --method grid");
    }
    DisplayProfile profile = display.profile();
    FloorMeasure measure = BadUsage.checking(this::measure);
    BadUsage.checking(() -> Checks.real("--fps", fps, 0.001, 1e6));
    BadUsage.checking(() -> scheduler(profile, new long[0]));
    Path source = input != null ? input : Objects.requireNonNull(floorsFile);
    Target target = output.target(source, display.file);
    FrameFloors frames =
        input != null ? measureVideo(source, measure, profile, console) : readFloors(source);
    double[] backlights = scheduler(profile, frames.micros).schedule(frames.floors);
    BacklightSchedule schedule =
        BacklightSchedule.of(frames.micros, backlights, input != null && measure.compensated());
    target.writeText(source, schedule::write);
    double saving =
        100
            * profile.saving(
                Arrays.stream(backlights).map(profile.power()::milliwatts).average().orElse(0));
    if (json) {
      console.printJson(
          Json.object(
              "version",
              1,
              "output",
              target.path(),
              "frames",
              backlights.length,
              "changes",
              schedule.changes().size() - 1,
              "model",
              profile.name(),
              "modelledSavingPercent",
              saving));
    } else {
      console.print(
          "%d frames, %d changes, modelled saving %.1f %% (model: %s)",
          backlights.length, schedule.changes().size() - 1, saving, profile.name());
      console.print("wrote %s", target.path());
    }
    return 0;
  }

  private static final class FrameFloors {
    final long[] micros;
    final double[] floors;

    FrameFloors(long[] micros, double[] floors) {
      this.micros = micros;
      this.floors = floors;
    }
  }

  private FloorMeasure measure() {
    return switch (method) {
      case SSIM -> FloorMeasure.ssim(threshold == null ? Comparison.SSIM : threshold);
      case PERCENTILE ->
          FloorMeasure.percentile(threshold == null ? Comparison.PERCENTILE : threshold);
      case PSNR -> FloorMeasure.psnr(threshold == null ? Comparison.PSNR : threshold);
      case GRID ->
          GridMeasure.of(threshold == null ? Comparison.GRID : threshold)
              .withBlocks(blocks, blocks)
              .withDownsampling(downsampling)
              .withFrameStep(frameStep);
    };
  }

  private Scheduler scheduler(DisplayProfile profile, long[] micros) {
    boolean abstractDisplay = floorsFile != null && !given("--device", "--profile");
    int count = Checks.range("--steps", steps == null ? 20 : steps, 1, 4096);
    Scheduler own =
        Scheduler.forDisplay(
            steps == null ? profile : profile.toBuilder().steps(count).build(), micros);
    Scheduler chosen = own;
    // A display's own scheduler has 256 levels at most.
    if (abstractDisplay || count > 256) {
      double least = abstractDisplay ? 0 : profile.minimumBacklight() - 1e-9;
      double[] levels =
          IntStream.rangeClosed(1, count)
              .mapToDouble(k -> (double) k / count)
              .filter(level -> level >= least)
              .toArray();
      chosen = Scheduler.of(levels, profile.power()).withRatio(abstractDisplay ? 0.5 : own.ratio());
    }
    return (ratio == null ? chosen : chosen.withRatio(ratio))
        .withHold(hold != null ? hold : abstractDisplay ? 10 : own.hold());
  }

  private FrameFloors readFloors(Path file) {
    double[] floors =
        Failure.on(file, () -> FloorsFile.read(new ByteArrayInputStream(Text.readBytes(file))));
    return new FrameFloors(
        LongStream.range(0, floors.length).map(frame -> Math.round(frame * 1e6 / fps)).toArray(),
        floors);
  }

  private FrameFloors measureVideo(
      Path file, FloorMeasure measure, DisplayProfile profile, Console console) {
    try (Source source = new Source(file, video, console)) {
      return source.decodeAll(
          reader -> {
            LongList micros = new LongList();
            LongList floors = new LongList();
            reader.<Integer>measure(
                () ->
                    (index, picture) ->
                        index % measure.frameStep() == 0 ? measure.floors(picture)[0] : -1,
                (time, floor) -> {
                  micros.add(Ticks.toMicros(time, reader.timescale()));
                  floors.add(floor >= 0 ? floor : floors.get(floors.size() - 1));
                });
            if (reader.transfer() != Transfer.SDR) {
              console.note(
                  file, "the video is HDR (" + reader.transfer() + "), so it is left undimmed");
            }
            double[] backlights =
                Arrays.stream(floors.toArray())
                    .mapToDouble(
                        floor ->
                            reader.transfer() == Transfer.SDR
                                ? profile.backlightFor((double) floor)
                                : 1)
                    .toArray();
            return new FrameFloors(micros.toArray(), backlights);
          });
    }
  }
}

package org.greenmetadata.cli;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.mpv.Battery;
import org.greenmetadata.mpv.Calibration;
import org.greenmetadata.mpv.Panel;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.GreenMetadata;
import org.greenmetadata.toolkit.result.Summary;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "calibrate",
    description = "Measure this laptop's backlight with its battery, and write a profile.")
final class CalibrateCommand extends BaseCommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "VIDEO",
      description = "A video or its metadata, to tell what each level would save.")
  private @Nullable Path input;

  @Mixin private OutputOptions output = new OutputOptions();
  @Mixin private PanelOptions panel = new PanelOptions();

  @Override
  int run(Console console) throws IOException {
    GreenMetadata toolkit =
        console
            .toolkit()
            .withOverwrite(output.force)
            .withProtectedFiles(Stream.ofNullable(input).toList());
    toolkit.checkOutput(output.path);
    Summary video = null;
    if (input != null) {
      try (GreenFile file = toolkit.open(input)) {
        video = Summary.of(file.metadata());
      }
    }
    Calibration result = measure(console);
    toolkit.writeProfile(result.profile(), output.path);
    console.print(
        "the backlight draws %.2f W, give or take %.2f, of the laptop's %.1f W",
        result.watts(), 2 * result.errorWatts(), result.laptopWatts());
    if (video != null) {
      print(video, result, console);
    }
    console.print("wrote %s", output.path);
    return 0;
  }

  private Calibration measure(Console console) throws IOException {
    try (Panel backlight = Panel.open(panel.sysfs, panel.backlight)) {
      // Closing twice does no harm, and Ctrl-C skips the first.
      Runtime.getRuntime().addShutdownHook(new Thread(() -> restore(backlight, console)));
      backlight.warning().ifPresent(console::error);
      if (Battery.read(panel.sysfs).filter(Battery::isDischarging).isPresent()) {
        console.error(
            "measuring for some minutes; leave the laptop alone while its screen goes dark and bright");
      }
      return Calibration.measure(backlight, panel.sysfs, console::progress);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    }
  }

  private static void print(Summary video, Calibration result, Console console) {
    // Under mpv the gain stops at 2.
    DisplayProfile profile =
        result.profile().toBuilder().minimumBacklight(result.profile().backlightFor(128)).build();
    console.print("  level    target  saving  more on a full battery");
    for (Summary.Level level : video.levels(profile, 0)) {
      OptionalDouble minutes = result.minutesGained(level.saving());
      console.print(
          "  %5d  %8s  %4.2f W  %22s",
          level.index(),
          Summaries.target(level),
          level.saving() * result.watts(),
          minutes.isPresent() ? Console.format("%.0f min", minutes.getAsDouble()) : "-");
    }
    console.print(
        "The minutes are for the laptop's draw just now; playing draws more, and makes them fewer.");
  }

  private static void restore(Panel panel, Console console) {
    try {
      panel.close();
    } catch (IOException e) {
      console.error(String.valueOf(e.getMessage()));
    }
  }
}

package org.greenmetadata.cli;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.greenmetadata.display.BrightnessResponse;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.mpv.Battery;
import org.greenmetadata.mpv.Calibration;
import org.greenmetadata.mpv.MpvDimmer;
import org.greenmetadata.mpv.Panel;
import org.greenmetadata.toolkit.FileException;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.GreenMetadata;
import org.greenmetadata.toolkit.result.Summary;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * {@code greenmeta calibrate}: writes a display profile for this laptop. It measures the
 * backlight's power from the battery's drain, or lets the user match patterns to find how light
 * follows the setting.
 */
@Command(
    name = "calibrate",
    description =
        "Measure this laptop's backlight: its power with the battery, or its light by eye.",
    customSynopsis = {
      "greenmeta calibrate [OPTIONS] [VIDEO]",
      "       greenmeta calibrate --by-eye [OPTIONS] [-- MPV OPTIONS]"
    })
final class CalibrateCommand extends BaseCommand {
  /** The video; with {@code --by-eye}, mpv's options after {@code --}. */
  @Parameters(
      paramLabel = "VIDEO",
      description = "A video or its metadata, to tell what each level would save.")
  private List<String> arguments = new ArrayList<>();

  @Option(
      names = "--by-eye",
      description = "Find how the light follows the setting, in two minutes. The screen flashes.")
  private boolean byEye;

  @Option(
      names = {"-o", "--output"},
      converter = OutputOptions.NoPipe.class,
      paramLabel = "OUT",
      description = "The profile to write. Default: update the one that 'play' finds by itself.")
  private @Nullable Path output;

  @Option(names = "--force", description = "Replace an existing file.")
  private boolean force;

  @Mixin private PanelOptions panel = new PanelOptions();

  @Override
  int run(Console console) throws IOException {
    if (arguments.size() > (byEye ? argumentsAfterDashes().size() : 1)) {
      throw new BadUsage(byEye ? "--by-eye takes no video" : "give at most one video");
    }
    List<Path> videos = byEye ? List.of() : arguments.stream().map(InputName::requirePath).toList();
    Path file = output == null ? Calibration.profileLocation() : output;
    DisplayProfile earlierProfile =
        output == null ? DisplayOptions.calibrated() : DisplayProfile.DEFAULT;
    GreenMetadata toolkit =
        console.toolkit().withOverwrite(force || output == null).withProtectedFiles(videos);
    if (output == null) {
      createFolderOf(file);
    }
    toolkit.checkOutput(file);
    try {
      toolkit.writeProfile(
          byEye
              ? matchByEye(earlierProfile, console)
              : measurePower(earlierProfile, videos, console),
          file);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    }
    console.print(
        output == null ? "wrote %s, which 'greenmeta play' finds by itself" : "wrote %s", file);
    return 0;
  }

  private static void createFolderOf(Path file) throws FileException {
    try {
      Files.createDirectories(file.toAbsolutePath().resolveSibling(""));
    } catch (IOException e) {
      throw FileException.of(file, e);
    }
  }

  private DisplayProfile matchByEye(DisplayProfile earlierProfile, Console console)
      throws IOException, InterruptedException {
    BrightnessResponse response =
        MpvDimmer.DEFAULT
            .withPanel(panel.sysfs, panel.backlight)
            .withDisplay(earlierProfile)
            .withMessages(console::error)
            .matchByEye(arguments);
    console.print(
        "at half its setting, the panel gives %.0f %% of its light",
        100 * response.lightAt(0.5) / response.lightAt(1));
    return earlierProfile.toBuilder().response(response).build();
  }

  private DisplayProfile measurePower(
      DisplayProfile earlierProfile, List<Path> videos, Console console)
      throws IOException, InterruptedException {
    List<Summary> summaries = new ArrayList<>();
    for (Path video : videos) {
      try (GreenFile file = console.toolkit().open(video)) {
        summaries.add(Summary.of(file.metadata()));
      }
    }
    Calibration result = measure(earlierProfile, console);
    console.print(
        "the backlight draws %.2f W, give or take %.2f, of the laptop's %.1f W",
        result.watts(), 2 * result.errorWatts(), result.laptopWatts());
    summaries.forEach(video -> print(video, result, console));
    // The measurement only guesses the response exponent from the driver. If that guess were
    // stored, 'play' would take it for a measured value.
    return output == null
        ? result.profile().toBuilder().responseExponent(earlierProfile.responseExponent()).build()
        : result.profile();
  }

  private Calibration measure(DisplayProfile earlierProfile, Console console)
      throws IOException, InterruptedException {
    try (Panel backlight = Panel.open(panel.sysfs, panel.backlight)) {
      // Ctrl-C skips the try block's close(), so a hook restores the backlight. Closing twice is
      // harmless.
      Runtime.getRuntime().addShutdownHook(new Thread(() -> restore(backlight, console)));
      backlight.warning().ifPresent(console::error);
      if (Battery.read(panel.sysfs).filter(Battery::isDischarging).isPresent()) {
        console.error(
            "measuring for some minutes; leave the laptop alone while its screen goes dark and bright");
      }
      return Calibration.measure(backlight, panel.sysfs, earlierProfile, console::progress);
    }
  }

  private static void print(Summary video, Calibration result, Console console) {
    // mpv can at most double the pixel values, so 'play' never dims below a clip level of 128.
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

package org.greenmetadata.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.json.SettingsJson;
import org.greenmetadata.mpv.Calibration;
import org.greenmetadata.toolkit.FileException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose the display to model: a built-in device or a profile file. */
final class DisplayOptions {
  static final String OLED = "oled";

  @Option(
      names = "--device",
      paramLabel = "NAME",
      description =
          "The display: default, galaxy-tab-2-10, galaxy-tab-2-7 or nexus-9; for simulate also oled.")
  private @Nullable String device;

  @Option(names = "--profile", paramLabel = "FILE", description = "The display as a JSON file.")
  private @Nullable Path file;

  boolean isOled() {
    return OLED.equalsIgnoreCase(device) && file == null;
  }

  DisplayProfile profile() throws FileException {
    Path path = file;
    if (path != null) {
      if (device != null) {
        throw new BadUsage("give --device or --profile, not both");
      }
      return read(path);
    }
    DisplayProfile profile =
        DisplayProfile.devices().get(device == null ? "default" : device.toLowerCase(Locale.ROOT));
    if (profile == null) {
      throw new BadUsage(
          "unknown device '" + device + "'; choose from " + DisplayProfile.devices().keySet());
    }
    return profile;
  }

  /**
   * Returns the profile that the options name, or else the one that {@code calibrate} has stored.
   */
  DisplayProfile profileOfThisLaptop(Console console) throws FileException {
    if (file != null || device != null) {
      return profile();
    }
    try {
      return calibrated();
    } catch (FileException e) {
      // The user has not asked for this file, so it must not keep a film from playing.
      console.error(e.getMessage() + "; the profile is not used");
      return DisplayProfile.DEFAULT;
    }
  }

  /**
   * Returns the profile that {@code calibrate} has stored, or the default profile if there is none.
   */
  static DisplayProfile calibrated() throws FileException {
    Path stored = Calibration.profileLocation();
    return Files.exists(stored) ? read(stored) : DisplayProfile.DEFAULT;
  }

  private static DisplayProfile read(Path path) throws FileException {
    try {
      return SettingsJson.readProfile(path);
    } catch (IOException e) {
      throw FileException.of(path, e);
    }
  }

  /** Returns the files that the options read, which no output may replace. */
  List<Path> files() {
    return Stream.ofNullable(file).toList();
  }
}

package org.greenmetadata.cli;

import java.nio.file.Path;
import java.util.Locale;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.internal.Text;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The display to model: a built-in device or a profile file. */
final class DisplayOptions {
  static final String OLED = "oled";

  @Option(
      names = "--device",
      paramLabel = "NAME",
      description =
          "The display: default, galaxy-tab-2-10, galaxy-tab-2-7 or nexus-9; for simulate also oled.")
  private @Nullable String device;

  @Option(names = "--profile", paramLabel = "FILE", description = "The display as a JSON file.")
  @Nullable Path file;

  boolean isOled() {
    return OLED.equalsIgnoreCase(device) && file == null;
  }

  DisplayProfile profile() {
    Path path = file;
    if (path != null) {
      if (device != null) {
        throw new BadUsage("give --device or --profile, not both");
      }
      return SettingsJson.read(path, SettingsJson::profile);
    }
    DisplayProfile profile =
        DisplayProfile.devices().get(device == null ? "default" : device.toLowerCase(Locale.ROOT));
    if (profile == null) {
      throw new BadUsage(
          "unknown device "
              + Text.quote(String.valueOf(device))
              + "; choose from "
              + DisplayProfile.devices().keySet());
    }
    return profile;
  }
}

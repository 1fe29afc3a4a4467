package org.greenmetadata.mpv;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/**
 * Asks GNOME whether it sets the brightness by a light sensor. It would answer each of our settings
 * with its own, and finding that out by trying shows as a short flicker.
 */
final class AmbientBrightness {
  private AmbientBrightness() {}

  static boolean isOn(Path sysfs) throws InterruptedException {
    // The setting is on by default, also where there is no sensor.
    if (!System.getenv().getOrDefault("XDG_CURRENT_DESKTOP", "").contains("GNOME")
        || !hasLightSensor(sysfs)) {
      return false;
    }
    try {
      Process gsettings =
          new ProcessBuilder(
                  "gsettings", "get", "org.gnome.settings-daemon.plugins.power", "ambient-enabled")
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      try {
        return gsettings.waitFor(1, TimeUnit.SECONDS)
            && new String(gsettings.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                .startsWith("true");
      } finally {
        gsettings.destroy();
      }
    } catch (IOException notInstalled) {
      return false;
    }
  }

  private static boolean hasLightSensor(Path sysfs) {
    return Sysfs.children(sysfs.resolve("bus/iio/devices")).stream()
        .flatMap(device -> Sysfs.children(device).stream())
        .anyMatch(file -> String.valueOf(file.getFileName()).startsWith("in_illuminance"));
  }
}

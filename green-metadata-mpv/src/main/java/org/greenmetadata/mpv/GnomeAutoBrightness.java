package org.greenmetadata.mpv;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/**
 * Finds out whether GNOME sets the brightness from a light sensor. GNOME would then override each
 * of our settings, and learning that by trying to dim would show as a short flicker.
 */
final class GnomeAutoBrightness {
  private GnomeAutoBrightness() {}

  static boolean isOn(Path sysfs) throws InterruptedException {
    // GNOME's setting is on by default, even on a laptop without a sensor.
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

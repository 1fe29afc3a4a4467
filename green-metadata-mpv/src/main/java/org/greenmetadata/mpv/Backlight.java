package org.greenmetadata.mpv;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.UserBrightness;
import org.jspecify.annotations.Nullable;

/**
 * A backlight device of the Linux kernel, as sysfs shows it. This record finds and reads the
 * device; a {@link BrightnessWriter} sets it.
 *
 * @param folder the device's folder in {@code class/backlight}
 * @param maximum the highest setting, from {@code max_brightness}
 */
record Backlight(Path folder, int maximum) {
  /** The values of a device's {@code type}, in the kernel's order of preference. */
  private static final List<String> TYPES = List.of("firmware", "platform", "raw");

  /**
   * Returns the named device or, without a name, the device that most likely lights the built-in
   * panel.
   *
   * @throws IOException with one line for the user, if there is no such device
   */
  static Backlight find(Path sysfs, @Nullable String name) throws IOException {
    if (!System.getProperty("os.name").equals("Linux")) {
      throw new IOException(
          "the backlight can be set only on Linux, not on " + System.getProperty("os.name"));
    }
    List<Backlight> all =
        Sysfs.devices(sysfs, "backlight").stream()
            .filter(folder -> Sysfs.number(folder, "brightness").isPresent())
            .map(
                folder ->
                    new Backlight(folder, (int) Sysfs.number(folder, "max_brightness").orElse(0)))
            .filter(device -> device.maximum > 0)
            .toList();
    return all.stream()
        .filter(device -> name == null || name.equals(device.name()))
        .min(
            Comparator.comparingInt(Backlight::connectorRank).thenComparingInt(Backlight::typeRank))
        .orElseThrow(
            () ->
                new IOException(
                    sysfs.resolve("class/backlight")
                        + ": there is no backlight"
                        + (name == null
                            ? ""
                            : " "
                                + Text.quote(name)
                                + " among "
                                + all.stream().map(Backlight::name).toList())));
  }

  String name() {
    return String.valueOf(folder.getFileName());
  }

  /** Returns the current setting, or empty if the file cannot be read at this moment. */
  OptionalInt read() {
    return Sysfs.number(folder, "brightness").stream()
        .mapToInt(setting -> (int) Math.max(0, Math.min(maximum, setting)))
        .findFirst();
  }

  /** Returns the lowest setting to dim to. GNOME raises any setting under 1 % of the maximum. */
  int lowestSetting() {
    return Math.max(1, maximum / 100);
  }

  /**
   * Returns whether the setting that was read is our own, perhaps rounded by the desktop. On a
   * panel with under 100 steps, even a change of one step is taken for a brightness key.
   */
  boolean isEcho(int written, int read) {
    return read == written
        || (maximum >= 100 && read > 0 && UserBrightness.isRounded(written, read, maximum));
  }

  /** Returns a line for the user if the driver dims by itself, which would add to our dimming. */
  Optional<String> warning() {
    return Sysfs.devices(folder.resolve("../../..").normalize(), "drm").stream()
        .filter(connector -> Sysfs.number(connector, "amdgpu/panel_power_savings").orElse(0) > 0)
        .findFirst()
        .map(
            connector ->
                connector.resolve("amdgpu/panel_power_savings")
                    + ": warning: the driver's own dimming is on and adds to ours; write 0 to it");
  }

  /**
   * Returns 0 if this device belongs to a connected built-in panel, 1 if it names no connector, as
   * the firmware's devices do, and 2 if it belongs to an idle graphics card or to a monitor.
   */
  private int connectorRank() {
    List<Path> connectors = Connectors.of(folder.resolve("device"));
    if (connectors.stream().anyMatch(Connectors::isActivePanel)) {
      return 0;
    }
    return connectors.isEmpty() && !name().startsWith("ddcci") ? 1 : 2;
  }

  private int typeRank() {
    return Math.floorMod(TYPES.indexOf(Sysfs.text(folder, "type")), TYPES.size() + 1);
  }
}

package org.greenmetadata.mpv;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Sets a backlight device's brightness, in the device's own units. */
interface BrightnessWriter extends AutoCloseable {
  void write(int value) throws IOException;

  @Override
  default void close() {}

  /**
   * Returns a writer that uses the device's {@code brightness} file if this user may write it, and
   * otherwise asks systemd-logind, as desktops do.
   */
  static BrightnessWriter of(Backlight backlight) throws IOException {
    Path device = backlight.folder();
    Path file = device.resolve("brightness");
    if (Files.isWritable(file)) {
      return value ->
          Files.writeString(
              file, value + "\n", StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING);
    }
    return new LogindWriter(
        device,
        System.getenv()
            .getOrDefault("DBUS_SYSTEM_BUS_ADDRESS", "unix:path=/run/dbus/system_bus_socket"));
  }
}

package org.greenmetadata.mpv;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Sets a backlight device's brightness. */
interface BrightnessWriter extends AutoCloseable {
  void write(int value) throws IOException;

  @Override
  default void close() {}

  /** Writes the file if it may, and else asks logind, as desktops do. */
  static BrightnessWriter of(Backlight backlight) throws IOException {
    Path device = backlight.folder();
    Path file = device.resolve("brightness");
    if (Files.isWritable(file)) {
      return value ->
          Files.writeString(
              file, value + "\n", StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING);
    }
    return new Logind(
        device,
        System.getenv()
            .getOrDefault("DBUS_SYSTEM_BUS_ADDRESS", "unix:path=/run/dbus/system_bus_socket"));
  }
}

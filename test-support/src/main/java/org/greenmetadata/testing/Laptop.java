package org.greenmetadata.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.TimeUnit;

/** A folder that imitates the backlight and battery files of a Linux laptop's sysfs. */
public record Laptop(Path sysfs) {
  /** Creates a laptop with a panel at 800 of 1000, running on a battery that is 80 % full. */
  public static Laptop in(Path folder) {
    return new Laptop(folder.resolve("sys"))
        .with("backlight/panel", "type=raw scale=linear max_brightness=1000 brightness=800")
        .with(
            "power_supply/BAT0",
            "type=Battery status=Discharging capacity=80 energy_full=50000000");
  }

  /** Sets a device's attributes, given as {@code name=value} with spaces between. */
  public Laptop with(String device, String attributes) {
    try {
      for (String attribute : attributes.split(" ", -1)) {
        Path file =
            sysfs
                .resolve("class")
                .resolve(device)
                .resolve(attribute.substring(0, attribute.indexOf('=')));
        Files.createDirectories(file.getParent());
        // Replaced atomically, because a reader of the real sysfs never sees half a value.
        Files.move(
            Files.writeString(
                sysfs.resolve("next"), attribute.substring(attribute.indexOf('=') + 1) + "\n"),
            file,
            StandardCopyOption.ATOMIC_MOVE);
      }
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public int brightness() {
    return brightness("panel");
  }

  public int brightness(String panel) {
    try {
      Path file = sysfs.resolve("class/backlight").resolve(panel).resolve("brightness");
      long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(10);
      // Unlike a sysfs file, an ordinary file is empty for a moment while it is being written.
      while (System.nanoTime() - deadline < 0) {
        String text = Files.readString(file).strip();
        if (!text.isEmpty()) {
          return Integer.parseInt(text);
        }
      }
      throw new AssertionError(file + " stays empty");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

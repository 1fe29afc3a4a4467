package org.greenmetadata.examples;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.greenmetadata.display.DisplayProfile;

/** A laptop's backlight and battery, through sysfs. Closing it restores the brightness. */
final class LinuxHardware implements AutoCloseable {
  private final Path sysfs;
  private final Path brightness;
  private final int original;
  private final boolean perceptual;
  private int current;
  private boolean closed;

  LinuxHardware(Path sysfs) throws IOException {
    this.sysfs = sysfs;
    Path device =
        devices("backlight").stream()
            .findFirst()
            .orElseThrow(() -> new IOException("there is no backlight under " + sysfs));
    brightness = device.resolve("brightness");
    if (!Files.isWritable(brightness)) {
      throw new IOException(
          "no permission to write "
              + brightness
              + "; a udev rule or the group 'video' usually gives it");
    }
    original = Integer.parseInt(read(brightness));
    current = original;
    perceptual = read(device.resolve("scale")).equals("non-linear");
  }

  /** The user's own setting is the full backlight, and the values below it are the steps. */
  DisplayProfile profile() {
    return DisplayProfile.DEFAULT.toBuilder()
        .name("this machine")
        .steps(Math.max(1, Math.min(1_000_000, original)))
        .responseExponent(perceptual ? 2.2 : 1)
        .build();
  }

  synchronized void setBacklight(double backlight) throws IOException {
    // 0 may switch the panel off.
    int value = (int) Math.min(original, Math.max(1, Math.round(backlight * original)));
    if (!closed && value != current) {
      Files.writeString(brightness, value + "\n");
      current = value;
    }
  }

  OptionalDouble battery() throws IOException {
    for (Path supply : devices("power_supply")) {
      // A mouse has a battery too.
      boolean system =
          read(supply.resolve("type")).equals("Battery")
              && !read(supply.resolve("scope")).equals("Device");
      String capacity = system ? read(supply.resolve("capacity")) : "";
      if (capacity.matches("\\d{1,3}")) {
        return OptionalDouble.of(Math.min(100, Integer.parseInt(capacity)));
      }
    }
    return OptionalDouble.empty();
  }

  @Override
  public synchronized void close() {
    try {
      setBacklight(1);
    } catch (IOException e) {
      System.err.println(brightness + ": cannot be set back to " + original);
    }
    closed = true;
  }

  private List<Path> devices(String kind) throws IOException {
    Path folder = sysfs.resolve("class").resolve(kind);
    try (Stream<Path> devices = Files.isDirectory(folder) ? Files.list(folder) : Stream.empty()) {
      return devices.sorted().toList();
    }
  }

  private static String read(Path file) throws IOException {
    return Files.exists(file) ? Files.readString(file).strip() : "";
  }
}

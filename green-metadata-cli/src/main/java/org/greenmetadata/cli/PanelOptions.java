package org.greenmetadata.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where the Linux kernel shows the laptop's backlight and battery. */
final class PanelOptions {
  @Option(
      names = "--sysfs",
      paramLabel = "DIR",
      description = "The folder with the kernel's devices. Default: /sys.")
  Path sysfs = Path.of("/sys");

  @Option(
      names = "--backlight",
      paramLabel = "NAME",
      description = "The device in /sys/class/backlight. Default: that of the built-in panel.")
  @Nullable String backlight;
}

package org.greenmetadata.mpv;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;

/**
 * Reads devices and their attributes from Linux's sysfs. A missing or unreadable file or folder
 * gives an empty result.
 */
final class Sysfs {
  private Sysfs() {}

  static List<Path> devices(Path sysfs, String kind) {
    return children(sysfs.resolve("class").resolve(kind));
  }

  static List<Path> children(Path folder) {
    try (Stream<Path> children = Files.list(folder)) {
      return children.sorted().toList();
    } catch (IOException e) {
      return List.of();
    }
  }

  static String text(Path device, String attribute) {
    try {
      return Files.readString(device.resolve(attribute), StandardCharsets.ISO_8859_1).strip();
    } catch (IOException e) {
      return "";
    }
  }

  static OptionalLong number(Path device, String attribute) {
    try {
      return OptionalLong.of(Long.parseLong(text(device, attribute)));
    } catch (NumberFormatException e) {
      return OptionalLong.empty();
    }
  }
}

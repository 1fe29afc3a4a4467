package org.greenmetadata.mpv;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Detects an mpv from Flatpak or Snap, which cannot dim. Its sandbox has its own configuration
 * folder, hides mpv's socket from us, and lets no script start a program outside.
 */
final class MpvSandbox {
  private static final String FLATPAK_ID = "io.mpv.Mpv";
  private static final int SCRIPT_HEAD_BYTES = 1024;

  private MpvSandbox() {}

  /** Returns a line for the user if a sandboxed mpv is installed. */
  static Optional<String> warning() {
    Path home = MpvScript.home();
    boolean flatpak =
        Stream.of(
                home.resolve(".var/app"),
                home.resolve(".local/share/flatpak/app"),
                Path.of("/var/lib/flatpak/app"))
            .anyMatch(apps -> Files.isDirectory(apps.resolve(FLATPAK_ID)));
    return kindOnPath()
        .or(() -> flatpak ? Optional.of("Flatpak") : Optional.empty())
        .map(
            kind ->
                "the mpv from "
                    + kind
                    + " runs in a sandbox and cannot dim; use your distribution's mpv");
  }

  /** Returns "Flatpak" or "Snap" if the {@code mpv} on the {@code PATH} starts a sandboxed mpv. */
  static Optional<String> kindOnPath() {
    return command().flatMap(MpvSandbox::kindOf);
  }

  /** Returns the {@code mpv} on the path. */
  static Optional<Path> command() {
    return Stream.of(System.getenv().getOrDefault("PATH", "").split(":", -1))
        .map(folder -> Path.of(folder, "mpv"))
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .findFirst();
  }

  private static Optional<String> kindOf(Path command) {
    try (InputStream in = Files.newInputStream(command)) {
      if (command.toRealPath().endsWith("snap")) {
        return Optional.of("Snap");
      }
      String head = new String(in.readNBytes(SCRIPT_HEAD_BYTES), StandardCharsets.ISO_8859_1);
      return head.startsWith("#!") && head.contains(FLATPAK_ID)
          ? Optional.of("Flatpak")
          : Optional.empty();
    } catch (IOException unreadable) {
      return Optional.empty();
    }
  }
}

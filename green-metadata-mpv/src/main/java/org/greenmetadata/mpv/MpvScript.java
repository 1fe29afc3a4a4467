package org.greenmetadata.mpv;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.greenmetadata.internal.AtomicFile;
import org.greenmetadata.internal.Text;

/** The small script that lets plain mpv start the dimming, and that undoes it if that is killed. */
public final class MpvScript {
  private static final String MARK = "-- Green Metadata for mpv.";

  private MpvScript() {}

  /** {@return where the user's mpv looks for the script} */
  public static Path location() {
    Path current = configurationHome().resolve("mpv");
    // mpv keeps its saved positions in the old folder only as long as the new one does not exist.
    Path old = home().resolve(".mpv");
    return variable("MPV_HOME")
        .orElse(Files.exists(old) && !Files.exists(current) ? old : current)
        .resolve("scripts/greenmeta.lua");
  }

  /**
   * Checks that the user's mpv could run the script, which one from Flatpak or Snap cannot.
   *
   * @return a warning if there is such an mpv beside an ordinary one
   * @throws IOException with one line for the user, if there is only such an mpv
   */
  public static Optional<String> checkMpv() throws IOException {
    Optional<String> warning = MpvSandbox.warning();
    if (warning.isPresent()
        && (MpvSandbox.command().isEmpty() || MpvSandbox.ofCommand().isPresent())) {
      throw new IOException(warning.get());
    }
    return warning;
  }

  static Path home() {
    return variable("HOME").orElse(Path.of(System.getProperty("user.home")));
  }

  static Path configurationHome() {
    return variable("XDG_CONFIG_HOME").orElse(home().resolve(".config"));
  }

  private static Optional<Path> variable(String name) {
    return Optional.ofNullable(System.getenv(name)).filter(value -> !value.isEmpty()).map(Path::of);
  }

  /**
   * Writes the script, in place of an earlier one.
   *
   * @param command a program that calls {@link MpvDimmer#attach} with its last argument, which the
   *     script adds
   */
  public static void install(Path file, List<String> command) throws IOException {
    checkOurs(file);
    Files.createDirectories(file.toAbsolutePath().getParent());
    AtomicFile.write(file, text(command).getBytes(StandardCharsets.UTF_8));
  }

  /** Removes the script, and returns whether it was there. */
  public static boolean uninstall(Path file) throws IOException {
    checkOurs(file);
    return Files.deleteIfExists(file);
  }

  /** Without a command, the script only guards. */
  static String text(List<String> command) throws IOException {
    try (InputStream in =
        Objects.requireNonNull(MpvScript.class.getResourceAsStream("greenmeta.lua"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .replace(
              "local command = {}",
              command.stream()
                  .map(MpvScript::literal)
                  .collect(Collectors.joining(", ", "local command = {", "}")));
    }
  }

  private static void checkOurs(Path file) throws IOException {
    if (Files.exists(file)
        && !Files.readString(file, StandardCharsets.ISO_8859_1).startsWith(MARK)) {
      throw new FileSystemException(file.toString(), null, "is another script, and is left alone");
    }
  }

  /** Lua takes any byte as three decimal digits, so no name can end the string. */
  private static String literal(String text) {
    StringBuilder literal = new StringBuilder("\"");
    for (byte value : text.getBytes(StandardCharsets.UTF_8)) {
      literal.append(
          value >= ' ' && value != '"' && value != '\\'
              ? String.valueOf((char) value)
              : Text.format("\\%03d", value & 0xFF));
    }
    return literal.append('"').toString();
  }
}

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

/**
 * Installs and removes {@code greenmeta.lua}, the script that makes plain mpv dim. The script
 * starts a command of your choice when a video begins, binds Ctrl+g and Alt+g, and restores the
 * brightness and the contrast if that command is killed.
 */
public final class MpvScript {
  /** The start of our script, by which it is told from a user's own file of the same name. */
  private static final String MARK = "-- Green Metadata for mpv.";

  private MpvScript() {}

  /**
   * {@return the script's path in the configuration folder of the user's mpv} The file need not
   * exist.
   */
  public static Path location() {
    Path current = configurationHome().resolve("mpv");
    // Creating ~/.config/mpv beside ~/.mpv would make mpv forget the positions saved in ~/.mpv.
    Path old = home().resolve(".mpv");
    return variable("MPV_HOME")
        .orElse(Files.exists(old) && !Files.exists(current) ? old : current)
        .resolve("scripts/greenmeta.lua");
  }

  /**
   * Checks that the user's mpv can run the script. An mpv from Flatpak or Snap cannot.
   *
   * @return a warning if a sandboxed mpv is installed beside the ordinary one, and otherwise empty
   * @throws IOException with one line for the user, if the only mpv, or the first on the {@code
   *     PATH}, is sandboxed
   */
  public static Optional<String> checkMpv() throws IOException {
    Optional<String> warning = MpvSandbox.warning();
    if (warning.isPresent()
        && (MpvSandbox.command().isEmpty() || MpvSandbox.kindOnPath().isPresent())) {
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
   * Writes the script, and creates its folder. An earlier version of the script is replaced.
   *
   * @param file where to write, usually {@link #location}
   * @param command a program and its arguments. The script adds mpv's socket as the last argument,
   *     which the program should pass to {@link MpvDimmer#attach}.
   * @throws IOException if the file is some other script, or cannot be written
   */
  public static void install(Path file, List<String> command) throws IOException {
    checkOurs(file);
    Files.createDirectories(file.toAbsolutePath().getParent());
    AtomicFile.write(file, text(command).getBytes(StandardCharsets.UTF_8));
  }

  /**
   * Removes the script.
   *
   * @param file where the script was installed, usually {@link #location}
   * @return whether the file existed
   * @throws IOException if the file is some other script, or cannot be deleted
   */
  public static boolean uninstall(Path file) throws IOException {
    checkOurs(file);
    return Files.deleteIfExists(file);
  }

  /**
   * Returns the script's source. With an empty command it starts no program, and only binds the
   * keys and restores the panel.
   */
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

  /**
   * Returns a Lua string literal. Quotes, backslashes, control characters and non-ASCII bytes are
   * escaped, so that no file name can break out of the string.
   */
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

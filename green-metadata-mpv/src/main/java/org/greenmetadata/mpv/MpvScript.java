package org.greenmetadata.mpv;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.greenmetadata.internal.AtomicFile;
import org.greenmetadata.internal.Text;

/** The small script that lets plain mpv start the dimming, and that undoes it if that is killed. */
public final class MpvScript {
  private static final String MARK = "-- Green Metadata for mpv.";

  private MpvScript() {}

  /** Returns where the user's mpv looks for the script. */
  public static Path location() {
    Map<String, String> environment = System.getenv();
    String home = environment.getOrDefault("HOME", System.getProperty("user.home"));
    String config = environment.getOrDefault("XDG_CONFIG_HOME", "");
    return Path.of(
        environment.getOrDefault(
            "MPV_HOME", (config.isEmpty() ? home + "/.config" : config) + "/mpv"),
        "scripts",
        "greenmeta.lua");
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

package org.greenmetadata.mpv;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A private temporary folder for one mpv that we start. It holds our script and mpv's IPC socket.
 */
final class MpvTempFolder {
  private static final Pattern NAME = Pattern.compile("mpv-(\\d{1,18})-.*");
  private static final String SCRIPT = "greenmeta_guard.lua";
  private static final String SOCKET = "socket";

  final Path script;
  final Path socket;
  private final Path folder;

  /** Creates the folder, and deletes those that killed processes have left. */
  MpvTempFolder() throws IOException {
    Path parent = BacklightLockFile.privateFolder();
    try (Stream<Path> others = Files.list(parent)) {
      others.filter(MpvTempFolder::isAbandoned).forEach(MpvTempFolder::delete);
    }
    folder = Files.createTempDirectory(parent, "mpv-" + ProcessHandle.current().pid() + "-");
    script = Files.writeString(folder.resolve(SCRIPT), MpvScript.text(List.of()));
    socket = folder.resolve(SOCKET);
  }

  void delete() {
    delete(folder);
  }

  private static void delete(Path folder) {
    Stream.of(folder.resolve(SCRIPT), folder.resolve(SOCKET), folder)
        .forEach(path -> path.toFile().delete());
  }

  private static boolean isAbandoned(Path folder) {
    Matcher name = NAME.matcher(String.valueOf(folder.getFileName()));
    return name.matches() && ProcessHandle.of(Long.parseLong(name.group(1))).isEmpty();
  }
}

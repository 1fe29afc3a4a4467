package org.greenmetadata.mpv;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An mpv that we have started, with a socket to talk through and the script that guards the panel.
 */
final class MpvProcess implements AutoCloseable {
  private static final String SOCKET_OPTION = "--input-ipc-server=";

  final Path socket;
  private final PlayFolder folder = new PlayFolder();
  private final Process process;

  MpvProcess(List<String> files, List<String> options) throws IOException {
    // mpv has one socket, but takes any number of clients on it.
    socket =
        options.stream()
            .filter(option -> option.startsWith(SOCKET_OPTION) && !option.equals(SOCKET_OPTION))
            .map(option -> Path.of(option.substring(SOCKET_OPTION.length())))
            .reduce(folder.socket, (earlier, later) -> later);
    List<String> command = new ArrayList<>(List.of("mpv"));
    command.addAll(options);
    command.addAll(
        List.of(
            SOCKET_OPTION + socket,
            "--scripts-append=" + folder.script,
            "--script-opts-append=greenmeta-managed=yes",
            "--"));
    command.addAll(files);
    try {
      process = new ProcessBuilder(command).inheritIO().start();
    } catch (IOException e) {
      folder.delete();
      throw new IOException(
          "mpv cannot be started; "
              + MpvSandbox.warning().orElse("install it, and put it on the path"),
          e);
    }
  }

  /** Returns null if mpv ends first, or never listens. */
  @Nullable MpvConnection connect() throws InterruptedException {
    return MpvConnection.await(socket, process::isAlive);
  }

  boolean isAlive() {
    return process.isAlive();
  }

  int waitFor() throws InterruptedException {
    return process.waitFor();
  }

  /** Ends mpv, which only the user's own wish may cause. */
  void stop() {
    process.destroy();
    close();
  }

  /** Deletes the socket and the script. mpv may play on. */
  @Override
  public void close() {
    folder.delete();
  }
}

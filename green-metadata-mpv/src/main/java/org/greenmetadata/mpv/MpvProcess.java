package org.greenmetadata.mpv;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An mpv child process, started with an IPC socket and with the script that restores the panel if
 * we are killed.
 */
final class MpvProcess implements AutoCloseable {
  private static final String SOCKET_OPTION = "--input-ipc-server=";

  final Path socket;
  private final MpvTempFolder folder = new MpvTempFolder();
  private final Process process;

  MpvProcess(List<String> files, List<String> options) throws IOException {
    // mpv listens on only one socket, but accepts many clients. So if the user names a socket, we
    // share it.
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

  /** Connects to mpv's socket. Returns null if mpv ends first or never listens. */
  @Nullable MpvConnection connect() throws InterruptedException {
    return MpvConnection.await(socket, process::isAlive);
  }

  boolean isAlive() {
    return process.isAlive();
  }

  int waitFor() throws InterruptedException {
    return process.waitFor();
  }

  /** Ends mpv. Call it only when the user has asked to stop, never for a fault in the dimming. */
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

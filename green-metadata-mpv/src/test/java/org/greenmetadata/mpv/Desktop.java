package org.greenmetadata.mpv;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.greenmetadata.testing.Programs;

/** A virtual X screen of 256 by 48 pixels with a window manager. */
final class Desktop implements AutoCloseable {
  /** Options for an mpv window that a software renderer draws without changing the pixels. */
  static final String[] VIDEO_OUTPUT = {
    "--vo=gpu",
    "--gpu-sw=yes",
    "--gpu-context=x11egl",
    "--scale=bilinear",
    "--cscale=bilinear",
    "--dither=no",
    "--screenshot-high-bit-depth=no",
    "--osd-level=0",
    "--osc=no"
  };

  private final List<Process> processes = new ArrayList<>();
  private final String display;

  Desktop() throws IOException {
    Programs.onlyInFullRun();
    for (String program : List.of("Xvfb", "openbox", "xdotool")) {
      Programs.need(Programs.onPath(program).isPresent(), program);
    }
    Process server =
        new ProcessBuilder("Xvfb", "-displayfd", "1", "-noreset", "-screen", "0", "256x48x24")
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    processes.add(server);
    display = ":" + server.inputReader().readLine();
    start("openbox");
    Programs.await(
        "the window manager",
        () -> Programs.run(command(List.of("xdotool", "get_desktop"))).exit() == 0);
  }

  List<String> command(List<String> words) {
    return Stream.concat(Stream.of("env", "DISPLAY=" + display), words.stream()).toList();
  }

  Process start(String... words) throws IOException {
    Process process =
        new ProcessBuilder(command(List.of(words)))
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    processes.add(0, process);
    return process;
  }

  @Override
  public void close() {
    processes.forEach(Process::destroy);
  }
}

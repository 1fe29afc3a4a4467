package org.greenmetadata.mpv;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.greenmetadata.testing.Programs;

/** A virtual X screen of 256 by 48 pixels with a window manager. */
final class VirtualDesktop implements AutoCloseable {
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

  private final ByteBuffer screen;

  VirtualDesktop(Path folder) throws IOException {
    Programs.onlyInFullRun();
    for (String program : List.of("Xvfb", "openbox", "xdotool")) {
      Programs.need(Programs.onPath(program).isPresent(), program);
    }
    Process server =
        new ProcessBuilder(
                "Xvfb",
                "-displayfd",
                "1",
                "-noreset",
                "-nocursor",
                "-fbdir",
                folder.toString(),
                "-screen",
                "0",
                "256x48x24")
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    processes.add(server);
    display = ":" + server.inputReader().readLine();
    try (FileChannel file = FileChannel.open(folder.resolve("Xvfb_screen0"))) {
      screen = file.map(FileChannel.MapMode.READ_ONLY, 0, file.size());
    }
    start("openbox");
    Programs.await(
        "the window manager",
        () -> Programs.run(command(List.of("xdotool", "get_desktop"))).exit() == 0);
  }

  /** Returns a pixel's blue, from the XWD file that the server keeps its screen in. */
  int greyAt(int x, int y) {
    int headerSize = screen.getInt(0);
    int bytesPerLine = screen.getInt(48);
    int colourEntries = screen.getInt(76);
    return screen.get(headerSize + 12 * colourEntries + y * bytesPerLine + 4 * x) & 0xFF;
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

package org.greenmetadata.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.greenmetadata.testing.Laptop;

/**
 * Measures the CPU time of {@code greenmeta play} itself, without mpv's, while it dims a simulated
 * Linux laptop. It also prints the mean brightness, as proof that it dimmed.
 */
final class PlayerLoad {
  private static final int WARM_UP_SECONDS = 15;
  private static final int SECONDS = 45;

  private PlayerLoad() {}

  static void run(Path source) throws IOException, InterruptedException {
    Path film = BenchmarkVideos.FOLDER.resolve("film.mp4");
    Path plain =
        BenchmarkVideos.derive(
            source,
            "play.mp4",
            "-stream_loop -1 -i % -an -vf fps=24,scale=320:180 -frames:v 1680 -c:v libopenh264 -b:v 200k");
    Timing.command(Timing.greenmeta("mux", plain, "-o", film, "--force")).run();
    Laptop laptop = Laptop.in(BenchmarkVideos.FOLDER);
    Process dimmer =
        new ProcessBuilder(
                Timing.greenmeta(
                        "play",
                        film,
                        "--sysfs",
                        laptop.sysfs(),
                        "--",
                        "--no-config",
                        "--really-quiet",
                        "--vo=null",
                        "--fullscreen")
                    .stream()
                    .map(String::valueOf)
                    .toList())
            .inheritIO()
            .start();
    try {
      Thread.sleep(1000L * WARM_UP_SECONDS);
      Duration before = dimmer.info().totalCpuDuration().orElseThrow();
      int full =
          Integer.parseInt(
              Files.readString(laptop.sysfs().resolve("class/backlight/panel/max_brightness"))
                  .strip());
      long brightness = 0;
      for (int second = 0; second < SECONDS; second++) {
        Thread.sleep(1000);
        brightness += laptop.brightness();
      }
      Duration used = dimmer.info().totalCpuDuration().orElseThrow().minus(before);
      Timing.print(
          "play: %.2f %% of one core; mean brightness %d of %d; FFmpeg loaded: %b",
          used.toMillis() / (10.0 * SECONDS),
          brightness / SECONDS,
          full,
          Files.readString(Path.of("/proc/" + dimmer.pid() + "/maps")).contains("libav"));
    } finally {
      dimmer.destroy();
    }
  }
}

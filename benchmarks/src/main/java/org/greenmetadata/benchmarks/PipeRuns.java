package org.greenmetadata.benchmarks;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Programs;

/** How long {@code mux} holds a live stream back, and what two hours through a pipe need. */
final class PipeRuns {
  private static final int PACKET = 188;
  private static final int VIDEO_PID = 0x100;

  private PipeRuns() {}

  static void run(Path source) throws Exception {
    Path live =
        Material.made(
            source,
            "live.ts",
            "-stream_loop -1 -i % -f lavfi -i sine -map 0:v -map 1:a -t 40 -vf fps=25,scale=1280:720 -c:v mpeg2video -bf 2 -g 25 -b:v 4M");
    // So that no build of the launcher's counts as delay.
    Material.command(Material.greenmeta("--version")).run();
    delay(live, "");
    delay(live, " -muxrate 6M");
    Path part =
        Material.made(
            source,
            "minute.ts",
            "-stream_loop -1 -i % -an -vf fps=24,scale=320:180 -frames:v 1440 -c:v libopenh264 -b:v 200k");
    Path film = Material.made(part, "hours.ts", "-stream_loop 119 -i % -c copy");
    System.out.print(
        Programs.run(
                new ProcessBuilder(
                        Programs.java(
                            MemoryRuns.HEAP,
                            MemoryRuns.class,
                            "mux",
                            "-",
                            "-o",
                            Material.FOLDER.resolve("out.ts"),
                            "--force"))
                    .redirectInput(film.toFile()))
            .err());
  }

  private static void delay(Path stream, String options) throws Exception {
    Process mux =
        new ProcessBuilder(
                Material.greenmeta("mux", "-", "-o", "-", "--look-ahead", 1).stream()
                    .map(String::valueOf)
                    .toList())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    Process feed =
        new ProcessBuilder(
                Ffmpeg.command(
                    "-re -i % -c copy -flush_packets 1" + options + " -f mpegts -", stream))
            .start();
    Queue<Long> sent = new ConcurrentLinkedQueue<>();
    Thread relay =
        new Thread(
            () -> {
              try (OutputStream in = mux.getOutputStream()) {
                for (byte[] packet = next(feed); packet.length == PACKET; packet = next(feed)) {
                  if (isVideo(packet)) {
                    sent.add(System.nanoTime());
                  }
                  in.write(packet);
                  if (feed.getInputStream().available() == 0) {
                    in.flush();
                  }
                }
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
    relay.start();
    long start = System.nanoTime();
    DoubleSummaryStatistics starting = new DoubleSummaryStatistics();
    DoubleSummaryStatistics steady = new DoubleSummaryStatistics();
    for (byte[] packet = next(mux); packet.length == PACKET; packet = next(mux)) {
      if (isVideo(packet)) {
        long at = sent.remove();
        (at - start < 2e9 ? starting : steady).accept((System.nanoTime() - at) / 1e9);
      }
    }
    relay.join();
    Material.print(
        "--look-ahead 1%s: packets wait %.2f s on average and %.2f s at most; in the first two seconds, %.2f s at most",
        options, steady.getAverage(), steady.getMax(), starting.getMax());
  }

  private static byte[] next(Process process) throws IOException {
    return process.getInputStream().readNBytes(PACKET);
  }

  private static boolean isVideo(byte[] packet) {
    return (ByteBuffer.wrap(packet).getShort(1) & 0x1FFF) == VIDEO_PID;
  }
}

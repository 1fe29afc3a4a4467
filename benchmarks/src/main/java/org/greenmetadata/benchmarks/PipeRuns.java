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

/**
 * Measures {@code greenmeta mux} in a pipe: how long it delays a live transport stream, and how
 * much memory it needs for a stream of two hours.
 */
final class PipeRuns {
  private static final int PACKET_BYTES = 188;
  private static final int VIDEO_PID = 0x100;

  private PipeRuns() {}

  static void run(Path source) throws Exception {
    Path live =
        BenchmarkVideos.derive(
            source,
            "live.ts",
            "-stream_loop -1 -i % -f lavfi -i sine -map 0:v -map 1:a -t 40 -vf fps=25,scale=1280:720 -c:v mpeg2video -bf 2 -g 25 -b:v 4M");
    // The launcher may build first, and that must not count as delay.
    Timing.command(Timing.greenmeta("--version")).run();
    measureDelay(live, "");
    measureDelay(live, " -muxrate 6M");
    Path part =
        BenchmarkVideos.derive(
            source,
            "minute.ts",
            "-stream_loop -1 -i % -an -vf fps=24,scale=320:180 -frames:v 1440 -c:v libopenh264 -b:v 200k");
    Path film = BenchmarkVideos.derive(part, "hours.ts", "-stream_loop 119 -i % -c copy");
    System.out.print(
        Programs.run(
                new ProcessBuilder(
                        Programs.java(
                            MemoryRuns.SMALL_HEAP,
                            MemoryRuns.class,
                            "mux",
                            "-",
                            "-o",
                            BenchmarkVideos.FOLDER.resolve("out.ts"),
                            "--force"))
                    .redirectInput(film.toFile()))
            .err());
  }

  /**
   * Feeds a stream to {@code mux} in real time, and prints how long its video packets take to come
   * out.
   */
  private static void measureDelay(Path stream, String feedOptions) throws Exception {
    Process mux =
        new ProcessBuilder(
                Timing.greenmeta("mux", "-", "-o", "-", "--look-ahead", 1).stream()
                    .map(String::valueOf)
                    .toList())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    Process feed =
        new ProcessBuilder(
                Ffmpeg.command(
                    "-re -i % -c copy -flush_packets 1" + feedOptions + " -f mpegts -", stream))
            .start();
    Queue<Long> sent = new ConcurrentLinkedQueue<>();
    Thread relay =
        new Thread(
            () -> {
              try (OutputStream in = mux.getOutputStream()) {
                for (byte[] packet = nextPacket(feed);
                    packet.length == PACKET_BYTES;
                    packet = nextPacket(feed)) {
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
    for (byte[] packet = nextPacket(mux); packet.length == PACKET_BYTES; packet = nextPacket(mux)) {
      if (isVideo(packet)) {
        long at = sent.remove();
        (at - start < 2e9 ? starting : steady).accept((System.nanoTime() - at) / 1e9);
      }
    }
    relay.join();
    Timing.print(
        "--look-ahead 1%s: packets wait %.2f s on average and %.2f s at most; in the first two seconds, %.2f s at most",
        feedOptions, steady.getAverage(), steady.getMax(), starting.getMax());
  }

  private static byte[] nextPacket(Process process) throws IOException {
    return process.getInputStream().readNBytes(PACKET_BYTES);
  }

  private static boolean isVideo(byte[] packet) {
    return (ByteBuffer.wrap(packet).getShort(1) & 0x1FFF) == VIDEO_PID;
  }
}

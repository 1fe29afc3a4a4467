package org.greenmetadata.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.greenmetadata.testing.Ffmpeg;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tests what the job does when reading a video fails, a task dies, or two attempts run at once. */
class FaultsTest {
  private static final Map<String, AtomicInteger> OPENED = new ConcurrentHashMap<>();

  @TempDir java.nio.file.Path folder;

  /** A local file system that throws on opening certain file names. */
  public static final class Faulty extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("faulty:///");
    }

    @Override
    public FSDataInputStream open(Path file, int bufferSize) throws IOException {
      int attempt =
          OPENED.computeIfAbsent(file.getName(), name -> new AtomicInteger()).incrementAndGet();
      switch (file.getName()) {
        case "transient.mp4" -> {
          if (attempt < 3) {
            throw new IOException("connection reset");
          }
        }
        case "lasting.mp4" -> throw new IOException("connection refused");
        case "memory.mp4" -> throw new OutOfMemoryError("Java heap space");
        case "natives.mp4" ->
            throw new UnsatisfiedLinkError("FFmpeg cannot be loaded: libudev.so.1");
        case "abort.mp4" -> throw new AssertionError("the task died");
        default -> {}
      }
      return super.open(file, bufferSize);
    }
  }

  @Test
  void transientErrorsAreTriedAgainAndEveryOtherEndsInTheTable() throws IOException {
    java.nio.file.Path clip = Ffmpeg.clip(folder.resolve("clip.mp4"), 1, "");
    java.nio.file.Path in = Files.createDirectory(folder.resolve("in"));
    for (String name : List.of("abort", "lasting", "memory", "natives", "transient")) {
      Files.copy(clip, in.resolve(name + ".mp4"));
    }
    Files.writeString(in.resolve("bad.mp4"), "no video");
    assertThat(
            LocalSpark.run(
                Map.of("fs.faulty.impl", Faulty.class.getName()),
                "mux",
                "faulty:" + in,
                "--out-dir",
                folder.resolve("out")))
        .contains("exit 1", "5 failed");
    assertThat(folder.resolve("out/results.csv"))
        .content()
        .containsSubsequence(
            "abort.mp4",
            "the task died",
            "bad.mp4",
            "not a video",
            "lasting.mp4",
            "connection refused",
            "memory.mp4",
            "out of memory",
            "natives.mp4",
            "libudev",
            "transient.mp4")
        .doesNotContain("connection reset");
    assertThat(folder.resolve("out/transient.mp4")).isNotEmptyFile();
    assertThat(OPENED.get("lasting.mp4").get()).isGreaterThanOrEqualTo(3);
  }

  @Test
  void twoAttemptsLeaveOneWholeOutput() throws Exception {
    LocalSpark.raceTwoAttempts(
        new Configuration(),
        Ffmpeg.clip(folder.resolve("clip.mp4"), 1, ""),
        folder.resolve("out").toUri().toString());
  }
}

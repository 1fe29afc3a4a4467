package org.greenmetadata.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Programs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServeTest {
  @Test
  void requestsAnalysesAndFailuresAreLogged(@TempDir Path folder) throws Exception {
    Path media = Files.createDirectory(folder.resolve("media"));
    Files.writeString(media.resolve("bad\n.mp4"), "no video");
    Ffmpeg.clip(media.resolve("a.mp4"), 1, "");
    Path log = folder.resolve("log");
    Path output = folder.resolve("output");
    Process serve =
        new ProcessBuilder(
                Cli.inNewJvm(
                    List.of(),
                    "serve",
                    "--media",
                    media,
                    "--cache",
                    folder.resolve("cache"),
                    "--port",
                    0,
                    "--levels",
                    33))
            .redirectOutput(output.toFile())
            .redirectError(log.toFile())
            .start();
    try {
      Programs.await("the service's address", () -> output.toFile().length() > 0);
      String base =
          Files.readString(output).strip().replace("listening on ", "") + "/v1/metadata?video=";
      assertThat(statusAfterAnalysis(base + "bad%0A.mp4")).isEqualTo(422);
      assertThat(statusAfterAnalysis(base + "a.mp4")).isEqualTo(200);
      // A folder in place of a cache entry causes an error that the service does not expect.
      for (File entry :
          folder.resolve("cache").toFile().listFiles((in, name) -> name.endsWith(".metadata"))) {
        Files.delete(entry.toPath());
        Files.createDirectory(entry.toPath());
      }
      assertThat(status(base + "a.mp4")).isEqualTo(500);
    } finally {
      Cli.stop(serve, false);
    }
    assertThat(log)
        .content()
        .contains(
            "GET /v1/metadata a.mp4 202",
            "a.mp4 in ",
            "bad?.mp4 cannot be analysed",
            "ERROR GET /v1/metadata a.mp4 failed",
            "\tat org.greenmetadata.service.DiskCache");
  }

  /** Asks again only while the service answers 202, as its protocol says. */
  private static int statusAfterAnalysis(String address) {
    AtomicInteger last = new AtomicInteger();
    Programs.await("the analysis", () -> last.updateAndGet(earlier -> status(address)) != 202);
    return last.get();
  }

  private static int status(String address) {
    try {
      return ((HttpURLConnection) URI.create(address).toURL().openConnection()).getResponseCode();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

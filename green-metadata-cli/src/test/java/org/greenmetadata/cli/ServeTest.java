package org.greenmetadata.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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
    Process serve =
        new ProcessBuilder(
                Programs.java(
                    List.of(),
                    Main.class,
                    "serve",
                    "--media",
                    media,
                    "--cache",
                    folder.resolve("cache"),
                    "--port",
                    0,
                    "--levels",
                    33))
            .redirectError(log.toFile())
            .start();
    try {
      String base =
          serve.inputReader(StandardCharsets.UTF_8).readLine().replace("listening on ", "")
              + "/v1/metadata?video=";
      Programs.await("a refusal", () -> status(base + "bad%0A.mp4") == 422);
      Programs.await("a result", () -> status(base + "a.mp4") == 200);
      // An entry that cannot be read is nothing that the service expects.
      for (File entry :
          folder.resolve("cache").toFile().listFiles((in, name) -> name.endsWith(".metadata"))) {
        Files.delete(entry.toPath());
        Files.createDirectory(entry.toPath());
      }
      assertThat(status(base + "a.mp4")).isEqualTo(500);
    } finally {
      serve.destroy();
      serve.waitFor();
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

  private static int status(String address) {
    try {
      return ((HttpURLConnection) URI.create(address).toURL().openConnection()).getResponseCode();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

package org.greenmetadata.benchmarks;

import static org.greenmetadata.benchmarks.BenchmarkVideos.*;
import static org.greenmetadata.benchmarks.Timing.*;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.greenmetadata.service.BacklightService;
import org.greenmetadata.testing.Programs;
import org.greenmetadata.testing.Project;

/**
 * Measures how many requests a second the HTTP service answers from its cache, both idle and during
 * an analysis. It starts a service on loopback, and loads it with the program wrk.
 */
final class ServiceLoad {
  private ServiceLoad() {}

  static void run(Path source) throws IOException, InterruptedException {
    Path wrk =
        Programs.onPath("wrk").orElseThrow(() -> new IOException("this benchmark needs wrk"));
    Path media = Files.createTempDirectory(Files.createDirectories(FOLDER), "service");
    // Logging each request is part of the load, but would bury the results.
    System.setProperty("org.slf4j.simpleLogger.logFile", FOLDER.resolve("service.log").toString());
    Files.copy(Project.SAMPLE, media.resolve("cached.mp4"));
    Files.copy(twoMinutesOf1080p(source), media.resolve("long.mp4"));
    try (BacklightService service =
        BacklightService.builder(media, media.resolve("cache")).port(0).start()) {
      String base = "http://127.0.0.1:" + service.port() + "/v1/metadata?video=";
      while (status(base + "cached.mp4") == 202) {
        Thread.sleep(100);
      }
      for (String phase : List.of("warming up", "idle", "during an analysis")) {
        boolean busy = phase.startsWith("during") && status(base + "long.mp4") == 202;
        String report =
            Programs.run(List.of(wrk, "-t1", "-c64", "-d10s", base + "cached.mp4")).out();
        print(
            "%s: %s; %s%s",
            phase,
            report
                .lines()
                .filter(line -> line.startsWith("Requests/sec"))
                .findFirst()
                .orElse(report),
            report.contains("errors") || report.contains("Non-2xx") ? report : "no error",
            busy && status(base + "long.mp4") != 202 ? " (the analysis ended early)" : "");
      }
    } finally {
      Files.delete(media.resolve("long.mp4"));
    }
  }

  private static int status(String url) throws IOException, InterruptedException {
    return HttpClient.newHttpClient()
        .send(
            HttpRequest.newBuilder(URI.create(url)).build(), HttpResponse.BodyHandlers.discarding())
        .statusCode();
  }
}

package org.greenmetadata.testing;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs a script in headless Chromium, on a page served from a folder on loopback. */
public final class Browser {
  /**
   * The value that the script returned or threw, and the lines that the page wrote to the console.
   */
  public record Outcome(String result, List<String> console) {}

  private Browser() {}

  /**
   * Runs the body of an async JavaScript function, or skips the test if Chromium is missing. The
   * script can use {@code event(target, name)} and {@code until(test)} to wait.
   */
  public static Outcome run(Path folder, String script) throws Exception {
    Optional<Path> chromium = Programs.onPath("chromium", "chromium-browser", "google-chrome");
    Programs.need(chromium.isPresent(), "Chromium");
    Files.writeString(
        folder.resolve("test.html"),
        "<!doctype html><link rel=icon href=data:,><body><script>"
            + "const event = (target, name) => new Promise((done, fail) => {"
            + " target.addEventListener(name, done); target.addEventListener('error', () => fail(target.error?.message ?? name)); });"
            + "const until = async test => { while (!test()) await new Promise(done => setTimeout(done, 50)); };"
            + ("(async () => {"
                + script
                + "})().catch(e => 'threw ' + (e.message ?? JSON.stringify(e)))")
            // Wait before reporting, because Chromium writes console lines to its log with a delay.
            + ".then(result => new Promise(done => setTimeout(done, 500, result)))"
            + ".then(result => fetch('/result', {method: 'POST', body: String(result)}));</script>");
    CompletableFuture<String> result = new CompletableFuture<>();
    Path log = folder.resolve("chromium.log");
    try (FileServer server = new FileServer(folder)) {
      server.route(
          "/result",
          exchange -> {
            result.complete(
                new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8));
            exchange.sendResponseHeaders(204, -1);
          });
      Process process =
          new ProcessBuilder(command(chromium.orElseThrow(), folder, server.url("test.html")))
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      try {
        String returned = result.completeOnTimeout("timed out", 90, TimeUnit.SECONDS).get();
        return new Outcome(
            returned,
            Files.readAllLines(log, StandardCharsets.ISO_8859_1).stream()
                .filter(line -> line.contains(":CONSOLE"))
                .toList());
      } finally {
        List<ProcessHandle> all =
            Stream.concat(process.descendants(), Stream.of(process.toHandle())).toList();
        all.forEach(ProcessHandle::destroyForcibly);
        process.waitFor();
        for (String link : List.of("SingletonSocket", "SingletonLock", "SingletonCookie")) {
          Files.deleteIfExists(folder.resolve("profile").resolve(link));
        }
      }
    }
  }

  private static List<String> command(Path chromium, Path folder, String url) {
    List<String> command =
        new ArrayList<>(
            List.of(
                chromium.toString(),
                "--headless",
                "--use-angle=swiftshader",
                "--enable-unsafe-swiftshader",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--autoplay-policy=no-user-gesture-required",
                "--enable-logging=stderr",
                "--user-data-dir=" + folder.resolve("profile"),
                url));
    if (System.getProperty("user.name").equals("root")) {
      command.add(1, "--no-sandbox");
    }
    return command;
  }
}

package org.greenmetadata.cli;

import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.greenmetadata.service.BacklightService;
import org.greenmetadata.toolkit.FileException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code greenmeta serve}: runs the backlight service until the process is stopped. */
@Command(
    name = "serve",
    description = "Serve metadata and backlight files over HTTP, analysing on demand.")
final class ServeCommand extends BaseCommand {
  @Option(
      names = "--media",
      required = true,
      paramLabel = "DIR",
      description = "The folder of videos.")
  private Path media;

  @Option(
      names = "--cache",
      required = true,
      paramLabel = "DIR",
      description = "The folder for results.")
  private Path cache;

  @Option(names = "--port", paramLabel = "N", description = "Default: 8080. 0 picks a free one.")
  private int port = 8080;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "The address to listen on. Default: 127.0.0.1.")
  private String host = "127.0.0.1";

  @Option(
      names = "--allow-origin",
      paramLabel = "URL",
      description =
          "A server that videos may be fetched from, by URL. This is not CORS; see --cors-origin. Repeatable. Default: none.")
  private List<URI> origins = new ArrayList<>();

  @Option(
      names = "--cors-origin",
      paramLabel = "URL",
      description =
          "The origin of web pages that may read the answers, or * for any. Repeatable. Default: none.")
  private List<String> pageOrigins = new ArrayList<>();

  @Option(names = "--quiet", description = "Log no requests, only analyses and failures.")
  private boolean quiet;

  @Option(names = "--cache-size", paramLabel = "MiB", description = "Default: 1024.")
  private int cacheMebibytes = 1024;

  @Option(
      names = "--download-size",
      paramLabel = "MiB",
      description = "The largest video to fetch from an origin. Default: 8192.")
  private int downloadMebibytes = 8192;

  @Option(
      names = "--queue",
      paramLabel = "N",
      description = "How many videos may wait for analysis. Default: 16.")
  private int queue = 16;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads of an analysis. Default: all processors.")
  private @Nullable Integer threads;

  @Mixin private GeneratorOptions generator = new GeneratorOptions();

  @Override
  int run(Console console) throws IOException {
    Logging.forService(quiet);
    try (BacklightService service = BadUsage.checking(this::builder).start()) {
      console.print(
          "listening on http://%s:%d",
          host.contains(":") ? "[" + host + "]" : host, service.port());
      Thread.currentThread().join();
    } catch (FileSystemException e) {
      throw FileException.of(String.valueOf(e.getFile()), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return 0;
  }

  private BacklightService.Builder builder() {
    BacklightService.Builder builder =
        BacklightService.builder(media, cache)
            .settings(generator.settings(), generator.recordedLabel())
            .host(host)
            .port(port)
            .queueSize(queue)
            .cacheBytes((long) cacheMebibytes << 20)
            .downloadBytes((long) downloadMebibytes << 20);
    origins.forEach(builder::allowOrigin);
    pageOrigins.forEach(builder::corsOrigin);
    return threads == null ? builder : builder.threads(threads);
  }
}

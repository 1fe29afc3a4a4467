package org.greenmetadata.service;

import io.javalin.Javalin;
import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.internal.Checks;
import org.greenmetadata.internal.Text;
import org.greenmetadata.toolkit.GreenMetadata;

/** A running service. docs/service.md describes its routes. Thread-safe. */
public final class BacklightService implements Closeable {
  private final Javalin server;
  private final Analyses analyses;
  private final DiskCache cache;

  private BacklightService(Javalin server, Analyses analyses, DiskCache cache) {
    this.server = server;
    this.analyses = analyses;
    this.cache = cache;
  }

  /**
   * Returns a builder.
   *
   * @param media the only folder whose videos are served
   * @param cache a folder for this service alone, created if need be
   */
  public static Builder builder(Path media, Path cache) {
    return new Builder(media, cache);
  }

  /** Returns the port that it listens on. */
  public int port() {
    return server.port();
  }

  /** Stops serving, and abandons the analysis under way. */
  @Override
  public void close() throws IOException {
    server.stop();
    analyses.stop();
    cache.close();
  }

  /** Sets up a service. Not thread-safe. */
  public static final class Builder {
    private final Path media;
    private final Path cacheFolder;
    private final Set<String> origins = new HashSet<>();
    private final Set<String> pageOrigins = new HashSet<>();
    private Recipe recipe = Recipe.DEFAULT;
    private String host = "127.0.0.1";
    private int port = 8080;
    private long cacheBytes = 1L << 30;
    private long downloadBytes = 8L << 30;
    private int queueSize = 16;
    private GreenMetadata toolkit = GreenMetadata.DEFAULT;

    private Builder(Path media, Path cacheFolder) {
      this.media = media;
      this.cacheFolder = cacheFolder;
    }

    /** Sets the address to listen on; loopback by default. The service has no authentication. */
    public Builder host(String host) {
      this.host = host;
      return this;
    }

    /** Sets the port: 8080 by default, 0 for any free one. */
    public Builder port(int port) {
      this.port = Checks.range("the port", port, 0, 65_535);
      return this;
    }

    /** Allows videos from an origin such as {@code https://media.example.com}; none by default. */
    public Builder allowOrigin(URI origin) {
      String name = RemoteVideo.originOf(origin);
      if (name == null || !origin.getRawPath().matches("/?") || origin.getRawQuery() != null) {
        throw new IllegalArgumentException(
            "an origin is http or https, a host and maybe a port, not "
                + Text.quote(origin.toString()));
      }
      origins.add(name);
      return this;
    }

    /**
     * Lets the pages of an origin such as {@code https://player.example.com}, or of any for {@code
     * *}, read the answers (CORS).
     */
    public Builder corsOrigin(String origin) {
      pageOrigins.add(Cors.normal(origin));
      return this;
    }

    /**
     * Sets what metadata is generated. The cache keeps the results of other settings apart.
     *
     * @throws IllegalArgumentException if they have a measure, which needs a name
     */
    public Builder settings(GeneratorSettings settings) {
      return settings(settings, "");
    }

    /**
     * Does the same for settings with a measure. The name must differ whenever the measure or its
     * thresholds do.
     */
    public Builder settings(GeneratorSettings settings, String measureName) {
      if (settings.measure().isPresent() && measureName.isEmpty()) {
        throw new IllegalArgumentException("settings with a measure need a name for the cache");
      }
      this.recipe = new Recipe(settings, settings.measure().isPresent() ? measureName : "");
      return this;
    }

    /** Sets the cache's size in bytes; 1 GiB by default. */
    public Builder cacheBytes(long bytes) {
      this.cacheBytes = Checks.range("the cache's size", bytes, 1, Long.MAX_VALUE);
      return this;
    }

    /** Sets the largest video to download, in bytes; 8 GiB by default, beside the cache's size. */
    public Builder downloadBytes(long bytes) {
      this.downloadBytes = Checks.range("the largest download", bytes, 1, Long.MAX_VALUE);
      return this;
    }

    /** Sets how many videos may wait beside the one being analysed; 16 by default. */
    public Builder queueSize(int videos) {
      this.queueSize = Checks.range("the queue's size", videos, 0, 100_000);
      return this;
    }

    /** Sets the threads of an analysis; all processors by default. */
    public Builder threads(int threads) {
      this.toolkit = toolkit.withThreads(threads);
      return this;
    }

    /**
     * Starts the service.
     *
     * @throws IOException if a folder cannot be used, or the port cannot be bound
     */
    public BacklightService start() throws IOException {
      if (!Files.isDirectory(media)) {
        throw new FileSystemException(media.toString(), null, "is not a folder");
      }
      Videos videos = new Videos(media.toRealPath(), Set.copyOf(origins), downloadBytes);
      DiskCache cache = new DiskCache(cacheFolder, cacheBytes);
      Monitor monitor = new Monitor();
      Analyses analyses = new Analyses(cache, queueSize, toolkit, recipe, monitor);
      monitor.watch(
          "greenmeta_analyses_waiting",
          "Videos that wait or are being analysed.",
          () -> analyses.counts().waiting());
      monitor.watch("greenmeta_cache_bytes", "The size of the cache.", cache::bytes);
      Routes routes = new Routes(videos, analyses, cache, monitor);
      Javalin server =
          Javalin.create(
              config -> {
                config.startup.showJavalinBanner = false;
                config.startup.showOldJavalinVersionWarning = false;
                routes.addTo(config, new Cors(Set.copyOf(pageOrigins)));
              });
      BacklightService service = new BacklightService(server, analyses, cache);
      try {
        server.start(host, port);
      } catch (RuntimeException e) {
        service.close();
        throw new IOException(
            "cannot listen on " + host + " port " + port + ": it is in use, or not this machine's",
            e);
      }
      return service;
    }
  }
}

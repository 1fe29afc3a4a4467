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

/**
 * A running HTTP service that analyses videos on demand, and serves their Green Metadata and
 * backlight files. The {@linkplain org.greenmetadata.service package's page} describes the routes.
 * Thread-safe.
 */
public final class BacklightService implements Closeable {
  private final Javalin server;
  private final AnalysisQueue analyses;
  private final DiskCache cache;

  private BacklightService(Javalin server, AnalysisQueue analyses, DiskCache cache) {
    this.server = server;
    this.analyses = analyses;
    this.cache = cache;
  }

  /**
   * Begins to set up a service. The folders are not checked until it starts.
   *
   * @param media the only folder whose videos are served
   * @param cache a folder for this service's results alone, created if need be
   * @return a builder with the default options
   */
  public static Builder builder(Path media, Path cache) {
    return new Builder(media, cache);
  }

  /**
   * {@return the TCP port that the service listens on} This tells which free port was chosen for
   * port 0.
   */
  public int port() {
    return server.port();
  }

  /**
   * Stops serving, abandons the analysis under way, and frees the cache folder for another service.
   * It waits up to 30 seconds for the analysis to stop.
   *
   * @throws IOException if the cache folder's lock cannot be released
   */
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
    private final Set<String> corsOrigins = new HashSet<>();
    private NamedSettings namedSettings = NamedSettings.DEFAULT;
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

    /**
     * Sets the address to listen on. The service has no authentication or TLS, so put a proxy in
     * front of it on a network.
     *
     * @param host a host name or IP address of this machine; 127.0.0.1 by default
     * @return this builder
     */
    public Builder host(String host) {
      this.host = host;
      return this;
    }

    /**
     * Sets the TCP port to listen on.
     *
     * @param port 1 to 65535, or 0 for any free port; 8080 by default
     * @return this builder
     * @throws IllegalArgumentException if the port is out of range
     */
    public Builder port(int port) {
      this.port = Checks.range("the port", port, 0, 65_535);
      return this;
    }

    /**
     * Adds a server from which videos may be downloaded. By default there is none.
     *
     * @param origin a scheme, a host and maybe a port, such as {@code https://media.example.com}
     * @return this builder
     * @throws IllegalArgumentException if the origin is not HTTP or HTTPS, or has a user, a path or
     *     a query
     */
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
     * Lets the web pages of an origin read the answers (CORS). By default no CORS headers are sent.
     *
     * @param origin such as {@code https://player.example.com}, or {@code *} for any page
     * @return this builder
     * @throws IllegalArgumentException unless the origin is {@code *}, or HTTP or HTTPS with a host
     *     and maybe a port
     */
    public Builder corsOrigin(String origin) {
      corsOrigins.add(Cors.normalizeOrigin(origin));
      return this;
    }

    /**
     * Sets what metadata is generated. The cache keeps the results of other settings apart.
     *
     * @param settings the quality levels and display limits; {@link GeneratorSettings#DEFAULT} by
     *     default
     * @return this builder
     * @throws IllegalArgumentException if the settings have a quality measure of their own, which
     *     needs {@linkplain #settings(GeneratorSettings, String) a name}
     */
    public Builder settings(GeneratorSettings settings) {
      return settings(settings, "");
    }

    /**
     * Sets what metadata is generated, for settings that may have a quality measure of their own.
     *
     * @param settings the quality levels and display limits
     * @param measureName identifies the measure in the cache, so it must differ whenever the
     *     measure or its thresholds do; ignored without a measure
     * @return this builder
     * @throws IllegalArgumentException if the settings have a measure and the name is empty
     */
    public Builder settings(GeneratorSettings settings, String measureName) {
      if (settings.measure().isPresent() && measureName.isEmpty()) {
        throw new IllegalArgumentException("settings with a measure need a name for the cache");
      }
      this.namedSettings =
          new NamedSettings(settings, settings.measure().isPresent() ? measureName : "");
      return this;
    }

    /**
     * Limits the cache's size. Beyond it, the least recently used results are deleted.
     *
     * @param bytes the total size of the stored results; 1 GiB by default
     * @return this builder
     * @throws IllegalArgumentException if the size is not positive
     */
    public Builder cacheBytes(long bytes) {
      this.cacheBytes = Checks.range("the cache's size", bytes, 1, Long.MAX_VALUE);
      return this;
    }

    /**
     * Limits the size of a video that is downloaded. The download lies in the cache folder during
     * its analysis, and does not count towards the cache's size.
     *
     * @param bytes the size of the largest video; 8 GiB by default
     * @return this builder
     * @throws IllegalArgumentException if the size is not positive
     */
    public Builder downloadBytes(long bytes) {
      this.downloadBytes = Checks.range("the largest download", bytes, 1, Long.MAX_VALUE);
      return this;
    }

    /**
     * Limits the queue of analyses. When it is full, a request for a further video gets status 503.
     *
     * @param videos how many may wait beside the one being analysed, 0 to 100,000; 16 by default
     * @return this builder
     * @throws IllegalArgumentException if the number is out of range
     */
    public Builder queueSize(int videos) {
      this.queueSize = Checks.range("the queue's size", videos, 0, 100_000);
      return this;
    }

    /**
     * Sets how many threads decode and measure the one video that is being analysed.
     *
     * @param threads 1 to 256; by default one for each processor, up to 16
     * @return this builder
     * @throws IllegalArgumentException if the number is out of range
     */
    public Builder threads(int threads) {
      this.toolkit = toolkit.withThreads(threads);
      return this;
    }

    /**
     * Starts the service on threads of its own.
     *
     * @return the service, which is listening, and runs until it is closed
     * @throws IOException if the media folder is missing, the cache folder cannot be written or
     *     belongs to another running service, or the address and port cannot be bound
     */
    public BacklightService start() throws IOException {
      if (!Files.isDirectory(media)) {
        throw new FileSystemException(media.toString(), null, "is not a folder");
      }
      Videos videos = new Videos(media.toRealPath(), Set.copyOf(origins), downloadBytes);
      DiskCache cache = new DiskCache(cacheFolder, cacheBytes);
      Monitor monitor = new Monitor();
      AnalysisQueue analyses = new AnalysisQueue(cache, queueSize, toolkit, namedSettings, monitor);
      monitor.addGauge(
          "greenmeta_analyses_waiting",
          "Videos that wait or are being analysed.",
          () -> analyses.counts().waiting());
      monitor.addGauge("greenmeta_cache_bytes", "The size of the cache.", cache::bytes);
      Routes routes = new Routes(videos, analyses, cache, monitor);
      Javalin server =
          Javalin.create(
              config -> {
                config.startup.showJavalinBanner = false;
                config.startup.showOldJavalinVersionWarning = false;
                routes.addTo(config, new Cors(Set.copyOf(corsOrigins)));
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

package org.greenmetadata.client;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.time.Duration;
import java.util.Objects;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.client.Lookup.Outcome;
import org.greenmetadata.client.internal.Addresses;
import org.greenmetadata.client.internal.DownloadException;
import org.jspecify.annotations.Nullable;

/**
 * Finds a video's Green Metadata, at a path or an address. It looks in the MP4 file, the transport
 * stream, the HLS master playlist or the DASH manifest, then for a side file, and then asks the
 * service if it was given one.
 *
 * <p>A look-up blocks, so run it beside the playback and interrupt its thread to cancel it. It
 * throws nothing for a bad file or a failing server: the {@link Lookup} gives the reason instead. A
 * client is immutable, and thread-safe if its {@link Fetcher} is.
 */
public final class MetadataClient {
  /** Parses metadata in JSON, as {@code TimelineJson::read} of the json module does. */
  @FunctionalInterface
  public interface JsonReader {
    /**
     * Parses a file.
     *
     * @param json the file's bytes
     * @return its timeline
     * @throws IOException if it is not valid metadata
     */
    Timeline read(InputStream json) throws IOException;
  }

  private interface Step {
    Lookup run(VideoSearch search) throws IOException;
  }

  private final ClientOptions options;

  private MetadataClient(ClientOptions options) {
    this.options = options;
  }

  /**
   * {@return a builder for a client that needs nothing else} It fetches with {@link
   * Fetcher#http()}, reads {@code file:} addresses from disk, looks beside a video, and gives
   * timelines on {@link PlayerClock#MEDIA_TIMESTAMPS}.
   */
  public static Builder builder() {
    Builder builder = builder(Fetcher.http()).clock(PlayerClock.MEDIA_TIMESTAMPS).looksBeside(true);
    builder.options.disk = new DiskAccess();
    return builder;
  }

  /**
   * Returns a builder for a player that has its own network stack. It starts with {@link
   * PlayerClock#PRESENTATION} and without looking beside a video, which takes the fewest requests
   * and adds the least code to an app.
   *
   * @param fetcher what fetches every address, of any scheme
   * @return the builder
   */
  public static Builder builder(Fetcher fetcher) {
    return new Builder(fetcher);
  }

  /**
   * Looks for the metadata of a video as a user has named it.
   *
   * @param pathOrAddress an address such as {@code https://...} or {@code file://...}, or a path
   * @return the metadata, or why there is none
   */
  public Lookup find(String pathOrAddress) {
    try {
      return pathOrAddress.matches("(?s)[a-zA-Z][\\w+.-]+://.*")
          ? find(Addresses.parse(pathOrAddress))
          : find(Paths.get(pathOrAddress));
    } catch (GreenMetadataException | InvalidPathException e) {
      return Lookup.none(Outcome.UNREADABLE, "it is not a valid path or address");
    }
  }

  /**
   * Looks for the metadata of a video, playlist or manifest on disk. The only server that may be
   * asked is the service.
   *
   * @param file the file, on the default file system
   * @return the metadata, or why there is none
   */
  public Lookup find(Path file) {
    Path absolute = file.toAbsolutePath();
    Path folder = absolute.getParent();
    try {
      // Addresses drop a ".." with the name before it, which is wrong if that name is a link.
      Path real = folder == null ? absolute : folder.toRealPath().resolve(absolute.getFileName());
      return search(real.toUri(), new DiskAccess(), VideoSearch::find);
    } catch (IOException e) {
      return Lookup.none(Outcome.UNREADABLE, "no such file");
    }
  }

  /**
   * Looks for the metadata of a video, playlist or manifest at an address.
   *
   * @param address an http, https or file address, or any that the client's own fetcher takes
   * @return the metadata, or why there is none
   */
  public Lookup find(URI address) {
    return search(address, diskFor(address), VideoSearch::find);
  }

  /**
   * Reads a file that holds metadata alone, when the caller knows where it is. This may be a route
   * of the service, whose analysis is awaited for up to an hour.
   *
   * @param address the address of an MP4 file with only the metadata track, or of JSON
   * @return the metadata, or why there is none
   */
  public Lookup readSideFile(URI address) {
    return search(address, diskFor(address), VideoSearch::readAsSideFile);
  }

  private @Nullable DiskAccess diskFor(URI address) {
    return "file".equalsIgnoreCase(address.getScheme()) ? options.disk : null;
  }

  private Lookup search(URI address, @Nullable DiskAccess disk, Step step) {
    for (boolean isRepeated = false; ; isRepeated = true) {
      try (VideoSearch search = new VideoSearch(options, address, disk)) {
        return step.run(search);
      } catch (DownloadException e) {
        // A file that was replaced while it was read is read once more, as the new version.
        if (isRepeated || e.kind() != DownloadException.Kind.CHANGED) {
          return Lookup.none(Outcome.UNREADABLE, reasonOf(e));
        }
      } catch (GreenMetadataException e) {
        return Lookup.none(Outcome.BAD_DATA, reasonOf(e));
      } catch (NoSuchFileException | AccessDeniedException e) {
        String cause = e instanceof NoSuchFileException ? "no such file" : "permission denied";
        boolean isTheVideo = Paths.get(e.getFile()).toUri().getPath().equals(address.getPath());
        return Lookup.none(Outcome.UNREADABLE, isTheVideo ? cause : e.getFile() + ": " + cause);
      } catch (IOException e) {
        return Lookup.none(Outcome.UNREADABLE, reasonOf(e));
      }
    }
  }

  private static String reasonOf(IOException error) {
    return Objects.toString(error.getMessage(), error.getClass().getSimpleName());
  }

  /** Collects a client's options. Not thread-safe. */
  public static final class Builder {
    private final ClientOptions options;

    private Builder(Fetcher fetcher) {
      options = new ClientOptions(fetcher);
    }

    /**
     * Adds a request header, such as a token. It goes only to the scheme, host and port of the
     * address that is looked up, and never to another that a redirect or a playlist names.
     *
     * @param name the header's name
     * @param value its value, in printable ASCII
     * @return this builder
     * @throws IllegalArgumentException if the header is malformed, or is one that the client sets
     *     itself, such as {@code Range}
     */
    public Builder header(String name, String value) {
      options.headers = options.headers.with(name, value);
      return this;
    }

    /**
     * Sets the clock that timelines are put on.
     *
     * @param clock the kind of time that the player has for each frame
     * @return this builder
     */
    public Builder clock(PlayerClock clock) {
      options.timestampAlignment =
          clock == PlayerClock.MEDIA_TIMESTAMPS ? new TimestampAlignment() : null;
      return this;
    }

    /**
     * Sets whether to look for files beside the video: {@code NAME.green.mp4} and {@code NAME.json}
     * for a video without metadata, and the master of an HLS media playlist.
     *
     * @param looksBeside false saves up to two requests for such a video
     * @return this builder
     */
    public Builder looksBeside(boolean looksBeside) {
      options.sideFileLookup = looksBeside ? new SideFileLookup() : null;
      return this;
    }

    /**
     * Sets whether to fetch a DASH presentation's {@code dipi} and {@code depi} tracks too, for
     * {@link VideoMetadata#segments}.
     *
     * @param readsPowerIndications false by default
     * @return this builder
     */
    public Builder readsPowerIndications(boolean readsPowerIndications) {
      options.readsPowerIndications = readsPowerIndications;
      return this;
    }

    /**
     * Lets the client read side files in JSON. It does not by default, so that an app needs no JSON
     * library.
     *
     * @param json usually {@code TimelineJson::read}
     * @return this builder
     */
    public Builder json(JsonReader json) {
      options.json = json;
      return this;
    }

    /**
     * Names a backlight service to ask about a single video that has no metadata. The service is
     * sent the video's whole address, or the name of a file on disk. A look-up then waits for the
     * analysis for up to an hour.
     *
     * @param service the address below which its routes lie, such as {@code http://host:8080}
     * @return this builder
     * @throws IllegalArgumentException unless it is an http or https address
     */
    public Builder service(URI service) {
      if (!Addresses.isHttp(service) || service.getRawAuthority() == null) {
        throw new IllegalArgumentException(
            "the service's address must start with http:// or https://");
      }
      options.service = new ServiceLookup(service);
      return this;
    }

    /**
     * Sets how long a slow server is given. A look-up ends when its downloads have fallen this far
     * behind a rate of 8 KiB/s. It also ends after 64 MiB.
     *
     * @param timeout from 1 ms to a day; a minute by default
     * @return this builder
     * @throws IllegalArgumentException if the duration is out of range
     */
    public Builder timeout(Duration timeout) {
      if (timeout.compareTo(Duration.ofMillis(1)) < 0
          || timeout.compareTo(Duration.ofDays(1)) > 0) {
        throw new IllegalArgumentException("the timeout must be 1 ms to a day, not " + timeout);
      }
      options.timeout = timeout;
      return this;
    }

    /** {@return a client with these options} */
    public MetadataClient build() {
      return new MetadataClient(options.copy());
    }
  }
}

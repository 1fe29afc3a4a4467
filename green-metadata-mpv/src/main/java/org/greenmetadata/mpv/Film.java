package org.greenmetadata.mpv;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import org.greenmetadata.Timeline;
import org.greenmetadata.client.Lookup;
import org.greenmetadata.client.MetadataClient;
import org.greenmetadata.client.VideoMetadata;
import org.greenmetadata.client.internal.Addresses;
import org.greenmetadata.client.internal.DiskStorage;
import org.greenmetadata.internal.SideFile;
import org.greenmetadata.json.TimelineJson;
import org.greenmetadata.player.Reason;
import org.jspecify.annotations.Nullable;

/**
 * The file or stream that mpv plays, and its metadata. The metadata is looked up on another thread,
 * so that playback never waits for it.
 */
final class Film {
  /** The film's path, or its address without any token, for messages. */
  final String name;

  final TimestampMonitor timestamps = new TimestampMonitor();

  private final String path;
  private final @Nullable URI service;
  private final Runnable onLookedUp;
  private @Nullable Thread lookupThread;
  private boolean isLookUpStartedOrRuledOut;
  private volatile @Nullable VideoMetadata metadata;
  private volatile ExplainedReason whyNoMetadata =
      ExplainedReason.silent("it is still being looked for");

  /**
   * Creates a film whose look-up has not started.
   *
   * @param path mpv's property {@code path}
   * @param service the backlight service to ask if the film has no metadata, or null
   * @param onLookedUp called on the look-up's thread
   */
  Film(String path, @Nullable URI service, Runnable onLookedUp) {
    this.path = path;
    this.name = path.contains("://") ? Addresses.name(path) : path;
    this.service = service;
    this.onLookedUp = onLookedUp;
  }

  /**
   * Starts the look-up once it is due. For a file that is at once. For a stream it is when mpv
   * shows the first picture, so that our requests cannot delay the start or use up an address that
   * works only once.
   */
  void lookUpWhenDue(MpvState mpv, boolean isShown) {
    boolean isHttp = Addresses.isHttp(path);
    if (isLookUpStartedOrRuledOut || (isHttp && !isShown)) {
      return;
    }
    isLookUpStartedOrRuledOut = true;
    MetadataClient.Builder client = MetadataClient.builder().json(TimelineJson::read);
    Optional.ofNullable(service).ifPresent(client::service);
    if (!isHttp) {
      Path folder = mpv.folder();
      start(() -> findOnDisk(client.build(), folder));
      return;
    }
    Optional<String> obstacle = StreamRequests.whyNotToFetch(mpv);
    if (obstacle.isPresent()) {
      whyNoMetadata = ExplainedReason.silent(obstacle.get());
    } else {
      StreamRequests.copyHeaders(mpv, client);
      start(() -> storeResult(client.build().find(path), ""));
    }
  }

  /** Cancels a look-up that is still under way, because mpv has gone on to another film. */
  void close() {
    if (lookupThread != null) {
      lookupThread.interrupt();
    }
  }

  /** Returns the film's timeline, or null while none has been found. */
  @Nullable Timeline timeline() {
    VideoMetadata found = metadata;
    return found == null ? null : found.timeline();
  }

  /** Converts a time of mpv's to the timeline's clock. Both are in microseconds. */
  long timelineMicros(long micros) {
    Timeline timeline = timeline();
    return timeline == null ? micros : MetadataMatch.timelineMicros(timeline, micros);
  }

  /** Returns why this film's metadata cannot be used, if there is a reason. */
  Optional<ExplainedReason> check(MpvState mpv) {
    VideoMetadata found = metadata;
    if (found == null) {
      return Optional.of(whyNoMetadata);
    }
    if (!MetadataMatch.fits(found, mpv)) {
      boolean canBeRemade =
          found.location() == VideoMetadata.Location.SIDE_FILE && !Addresses.isHttp(path);
      return Optional.of(
          new ExplainedReason(Reason.OTHER_VIDEO, canBeRemade ? analyzeHint() + " --force" : ""));
    }
    return timestamps.matchesFileTimes()
        ? Optional.empty()
        : Optional.of(ExplainedReason.of(Reason.OTHER_CLOCK));
  }

  /**
   * Runs a look-up on a new thread. The look-up returns the reason to give if it finds no metadata.
   */
  private void start(Supplier<ExplainedReason> search) {
    lookupThread =
        new Thread(
            () -> {
              try {
                whyNoMetadata = search.get();
              } catch (RuntimeException | OutOfMemoryError e) {
                // The message of an unforeseen exception could quote an address with its token.
                whyNoMetadata = unreadable(e.getClass().getSimpleName());
              }
              onLookedUp.run();
            },
            "green-metadata-look-up");
    lookupThread.setDaemon(true);
    lookupThread.start();
  }

  private ExplainedReason findOnDisk(MetadataClient client, Path folder) {
    Path file = folder.resolve(localPath());
    return Files.isRegularFile(file)
        ? storeResult(client.find(file), analyzeHint())
        : ExplainedReason.silent("only files, and streams over HTTP, are dimmed");
  }

  /**
   * Stores the metadata that a look-up has found, and returns the reason to give if it found none.
   */
  private ExplainedReason storeResult(Lookup lookup, String howToMakeMetadata) {
    metadata = lookup.metadata().orElse(null);
    return switch (lookup.outcome()) {
      case NO_METADATA, IN_STREAM, FOUND -> {
        // The look-up's plain "has no Green Metadata" would only repeat the reason's description.
        boolean isPlain = lookup.reason().endsWith("has no Green Metadata");
        yield new ExplainedReason(
            Reason.NO_METADATA, isPlain ? howToMakeMetadata : lookup.reason(), false);
      }
      case CANNOT_LINE_UP -> new ExplainedReason(Reason.OTHER_CLOCK, lookup.reason());
      case BAD_DATA, UNREADABLE -> unreadable(lookup.reason());
    };
  }

  private static ExplainedReason unreadable(String cause) {
    return new ExplainedReason(Reason.NO_METADATA, "it cannot be read: " + cause);
  }

  private String localPath() {
    try {
      return path.startsWith("file://")
          ? DiskStorage.pathOf(Addresses.parse(path)).toString()
          : path;
    } catch (IOException notOnThisMachine) {
      return path;
    }
  }

  private String analyzeHint() {
    return "make it with: greenmeta analyze "
        + shellQuote(localPath())
        + " -o "
        + shellQuote(localPath() + SideFile.JSON_SUFFIX);
  }

  /** Quotes a file's name, so that the command can be pasted into a shell. */
  static String shellQuote(String file) {
    String path = file.startsWith("-") ? "./" + file : file;
    return path.matches("[\\w./+,:-]+") ? path : "'" + path.replace("'", "'\\''") + "'";
  }
}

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
 * The file or stream that mpv plays, and its metadata. That is looked up on another thread, so the
 * film never waits for it.
 */
final class Film {
  /** The film's path, or its address without any token, for messages. */
  final String name;

  final FilmClock clock = new FilmClock();

  private final String path;
  private final @Nullable URI service;
  private final Runnable whenLookedUp;
  private @Nullable Thread lookupThread;
  private boolean isLookUpDecided;
  private volatile @Nullable VideoMetadata metadata;
  private volatile Objection withoutMetadata = Objection.silent("it is still being looked for");

  /**
   * Creates a film whose look-up has not started.
   *
   * @param path mpv's property {@code path}
   * @param service the backlight service to ask if the film has no metadata, or null
   * @param whenLookedUp called on the look-up's thread
   */
  Film(String path, @Nullable URI service, Runnable whenLookedUp) {
    this.path = path;
    this.name = path.contains("://") ? Addresses.name(path) : path;
    this.service = service;
    this.whenLookedUp = whenLookedUp;
  }

  /**
   * Starts the look-up if it is due. A file's is due at once. A stream's is due when mpv shows it,
   * so that our requests cannot delay the start or use up an address that works only once.
   */
  void lookUpWhenDue(MpvState mpv, boolean isShown) {
    boolean isHttp = Addresses.isHttp(path);
    if (isLookUpDecided || (isHttp && !isShown)) {
      return;
    }
    isLookUpDecided = true;
    MetadataClient.Builder client = MetadataClient.builder().json(TimelineJson::read);
    Optional.ofNullable(service).ifPresent(client::service);
    if (!isHttp) {
      Path folder = mpv.folder();
      start(() -> findOnDisk(client.build(), folder));
      return;
    }
    Optional<String> obstacle = MpvStream.whyNotToFetch(mpv);
    if (obstacle.isPresent()) {
      withoutMetadata = Objection.silent(obstacle.get());
    } else {
      MpvStream.copyHeaders(mpv, client);
      start(() -> keep(client.build().find(path), ""));
    }
  }

  /** Cancels a look-up that is still under way, because mpv has gone on to another film. */
  void close() {
    if (lookupThread != null) {
      lookupThread.interrupt();
    }
  }

  /** Returns the timeline that mpv's times can be looked up in, or null. */
  @Nullable Timeline timeline() {
    VideoMetadata found = metadata;
    return found == null ? null : found.timeline();
  }

  /** Returns the time on the timeline's clock for one of mpv's, both in microseconds. */
  long timelineMicros(long micros) {
    Timeline timeline = timeline();
    return timeline == null ? micros : MetadataMatch.timelineMicros(timeline, micros);
  }

  /** Returns why this film's metadata cannot be used, if there is a reason. */
  Optional<Objection> check(MpvState mpv) {
    VideoMetadata found = metadata;
    if (found == null) {
      return Optional.of(withoutMetadata);
    }
    if (!MetadataMatch.fits(found, mpv)) {
      boolean canBeRemade =
          found.location() == VideoMetadata.Location.SIDE_FILE && !Addresses.isHttp(path);
      return Optional.of(
          new Objection(Reason.OTHER_VIDEO, canBeRemade ? analyzeHint() + " --force" : ""));
    }
    return clock.followsTheFile()
        ? Optional.empty()
        : Optional.of(Objection.of(Reason.OTHER_CLOCK));
  }

  /** Runs a look-up, which returns the objection that holds if it has found nothing. */
  private void start(Supplier<Objection> search) {
    lookupThread =
        new Thread(
            () -> {
              try {
                withoutMetadata = search.get();
              } catch (RuntimeException | OutOfMemoryError e) {
                // The message of an unforeseen exception could quote an address with its token.
                withoutMetadata = unreadable(e.getClass().getSimpleName());
              }
              whenLookedUp.run();
            },
            "green-metadata-look-up");
    lookupThread.setDaemon(true);
    lookupThread.start();
  }

  private Objection findOnDisk(MetadataClient client, Path folder) {
    Path file = folder.resolve(localPath());
    return Files.isRegularFile(file)
        ? keep(client.find(file), analyzeHint())
        : Objection.silent("only files, and streams over HTTP, are dimmed");
  }

  /** Keeps what a look-up has found, and returns what to tell the user if that is nothing. */
  private Objection keep(Lookup lookup, String howToMakeMetadata) {
    metadata = lookup.metadata().orElse(null);
    return switch (lookup.outcome()) {
      case NO_METADATA, IN_STREAM, FOUND -> {
        // Without metadata in any place, the reason would only repeat the objection's own words.
        boolean isPlain = lookup.reason().endsWith("has no Green Metadata");
        yield new Objection(
            Reason.NO_METADATA, isPlain ? howToMakeMetadata : lookup.reason(), false);
      }
      case CANNOT_LINE_UP -> new Objection(Reason.OTHER_CLOCK, lookup.reason());
      case BAD_DATA, UNREADABLE -> unreadable(lookup.reason());
    };
  }

  private static Objection unreadable(String cause) {
    return new Objection(Reason.NO_METADATA, "it cannot be read: " + cause);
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
        + shellWord(localPath())
        + " -o "
        + shellWord(localPath() + SideFile.JSON_SUFFIX);
  }

  /** Quotes a file's name, so that the command can be pasted into a shell. */
  static String shellWord(String file) {
    String path = file.startsWith("-") ? "./" + file : file;
    return path.matches("[\\w./+,:-]+") ? path : "'" + path.replace("'", "'\\''") + "'";
  }
}

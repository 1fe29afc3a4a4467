package org.greenmetadata.mpv;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.SideFile;
import org.greenmetadata.player.Reason;
import org.jspecify.annotations.Nullable;

/** The file that mpv plays, and its metadata once that has been read. */
final class Film {
  final String name;
  final FilmClock clock = new FilmClock();

  private record Loaded(FilmMetadata metadata, Timeline timeline) {}

  private volatile @Nullable Loaded loaded;

  /** What the user can do if there is no metadata; empty while it is being read. */
  private volatile String remedy = "";

  /**
   * Starts to read on another thread, because a long transport stream takes a while.
   *
   * @param whenRead called on that thread
   */
  Film(String name, Path folder, Runnable whenRead) {
    this.name = name;
    Thread reader =
        new Thread(
            () -> {
              read(folder);
              whenRead.run();
            },
            "green-metadata-read");
    reader.setDaemon(true);
    reader.start();
  }

  /** Returns the timeline that mpv's times can be looked up in, or null. */
  @Nullable Timeline timeline() {
    Loaded found = loaded;
    return found == null ? null : found.timeline();
  }

  /** Returns the time on the timeline's clock for one of mpv's, both in microseconds. */
  long timelineMicros(long micros) {
    Loaded found = loaded;
    return found == null ? micros : found.metadata().ownTime(micros);
  }

  /** Returns why this film's metadata cannot be used, if there is a reason. */
  Optional<Objection> check(MpvState mpv) {
    Loaded found = loaded;
    if (found == null) {
      return Optional.of(new Objection(Reason.NO_METADATA, remedy));
    }
    if (!found.metadata().fits(mpv)) {
      return Optional.of(
          new Objection(
              Reason.OTHER_VIDEO, found.metadata().beside() ? analyzeHint(" --force") : ""));
    }
    return clock.followsTheFile()
        ? Optional.empty()
        : Optional.of(Objection.of(Reason.OTHER_CLOCK));
  }

  private void read(Path folder) {
    try {
      Path file = name.startsWith("file://") ? localFile() : folder.resolve(name);
      if (Files.isRegularFile(file)) {
        loaded =
            FilmMetadata.find(file)
                .map(found -> new Loaded(found, found.beforeRestart()))
                .orElse(null);
        remedy = loaded == null ? analyzeHint("") : "";
      } else if (name.contains("://")) {
        remedy = Objection.STREAM.remedy();
      }
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      remedy = "it cannot be read: " + e.getMessage();
    }
  }

  private Path localFile() {
    return Path.of(URI.create(name.replace(" ", "%20")));
  }

  private String analyzeHint(String options) {
    String file = name.startsWith("file://") ? localFile().toString() : name;
    return "make it with: greenmeta analyze "
        + shellWord(file)
        + " -o "
        + shellWord(file + SideFile.JSON_SUFFIX)
        + options;
  }

  /** Quotes a file's name, so that the command can be pasted into a shell. */
  static String shellWord(String file) {
    String path = file.startsWith("-") ? "./" + file : file;
    return path.matches("[\\w./+,:-]+") ? path : "'" + path.replace("'", "'\\''") + "'";
  }
}

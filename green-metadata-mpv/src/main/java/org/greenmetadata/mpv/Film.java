package org.greenmetadata.mpv;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.player.Policy;
import org.jspecify.annotations.Nullable;

/** The file that mpv plays, and its metadata once that has been read. */
final class Film {
  private final CompletableFuture<Optional<FilmMetadata>> metadata;
  private final Consumer<String> messages;

  /** Sound and playlists have no use for metadata, so what there is to say waits for a picture. */
  private final List<String> untold = new ArrayList<>();

  private boolean shown;
  private @Nullable Foresight foresight;
  private double speed;

  /** Reads on another thread, because a long transport stream takes a while. */
  Film(String name, Path folder, Consumer<String> messages) {
    this.messages = messages;
    metadata =
        CompletableFuture.supplyAsync(
            () -> read(name, folder, this::tell),
            task -> {
              Thread thread = new Thread(task, "green-metadata-read");
              thread.setDaemon(true);
              thread.start();
            });
  }

  /** Notes that it has moving pictures. */
  synchronized void shown() {
    shown = true;
    untold.forEach(messages);
    untold.clear();
  }

  private synchronized void tell(String message) {
    untold.add(message);
    if (shown) {
      shown();
    }
  }

  /** Returns why it cannot be dimmed, or null. */
  @Nullable String problem(MpvState mpv) {
    Optional<FilmMetadata> found = metadata.getNow(Optional.empty());
    return found.isEmpty()
        ? "no metadata"
        : found.get().fits(mpv) ? null : "the metadata is for another video";
  }

  /** Only for a film without a problem. */
  Foresight foresight(DisplayProfile display, Policy policy, double nowSpeed) {
    if (foresight == null || nowSpeed != speed) {
      speed = nowSpeed;
      foresight =
          new Foresight(metadata.join().orElseThrow().beforeRestart(), display, policy, speed);
    }
    return foresight;
  }

  long ownTime(long micros) {
    return metadata.join().orElseThrow().ownTime(micros);
  }

  private static Optional<FilmMetadata> read(String name, Path folder, Consumer<String> messages) {
    try {
      Path file =
          name.startsWith("file://")
              ? Path.of(URI.create(name.replace(" ", "%20")))
              : folder.resolve(name);
      if (!Files.isRegularFile(file)) {
        // mpv itself tells of a missing file, and opens the files of a folder in turn.
        if (name.contains("://")) {
          messages.accept(name + ": only files on disk are dimmed");
        }
        return Optional.empty();
      }
      Optional<FilmMetadata> found = FilmMetadata.find(file);
      if (found.isEmpty()) {
        messages.accept(
            name
                + ": it has no Green Metadata and plays untouched; 'greenmeta analyze FILE -o FILE.json' makes it");
      }
      return found;
    } catch (IOException | IllegalArgumentException e) {
      messages.accept(name + ": " + e.getMessage() + "; it plays untouched");
      return Optional.empty();
    }
  }
}

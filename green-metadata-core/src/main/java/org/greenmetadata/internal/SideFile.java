package org.greenmetadata.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** The file beside a film that holds its metadata, under the film's whole name and a suffix. */
public final class SideFile {
  public static final String MP4_SUFFIX = ".green.mp4";
  public static final String JSON_SUFFIX = ".json";

  private SideFile() {}

  /** Returns a film's side file. If there are both, the MP4 counts. */
  public static Optional<Path> of(Path film) {
    return Stream.of(MP4_SUFFIX, JSON_SUFFIX)
        .map(suffix -> film.resolveSibling(film.getFileName() + suffix))
        .filter(Files::isRegularFile)
        .findFirst();
  }
}

package org.greenmetadata.isobmff.dash;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.greenmetadata.internal.AtomicFile;
import org.greenmetadata.internal.Digests;
import org.greenmetadata.isobmff.internal.writing.StandaloneFiles;
import org.greenmetadata.isobmff.internal.writing.TrackData;

/**
 * The metadata segments of one manifest. The folder is named by its content, so the old manifest
 * stays whole until the new one has replaced it, and caches never serve a stale segment.
 */
final class SegmentFolder {
  private final Path manifest;
  private final Path home;
  private final String prefix;
  private final Map<String, byte[]> files = new TreeMap<>();

  SegmentFolder(Path manifest, Path home) {
    this.home = home;
    this.manifest = manifest;
    this.prefix =
        "green-" + Digests.of(String.valueOf(manifest.getFileName())).substring(0, 8) + "-";
  }

  /** Adds a track's segments and returns the bandwidth of the largest. */
  long add(String path, TrackData track, long[] boundaries) throws IOException {
    files.put(path + "init.mp4", StandaloneFiles.initializationSegment(track));
    double peak = 1;
    for (int i = 0; i + 1 < boundaries.length; i++) {
      byte[] segment =
          StandaloneFiles.mediaSegment(track.slice(boundaries[i], boundaries[i + 1]), i + 1L);
      files.put(path + (i + 1) + ".m4s", segment);
      peak =
          Math.max(
              peak, 8.0 * segment.length * track.timescale / (boundaries[i + 1] - boundaries[i]));
    }
    return (long) Math.ceil(peak);
  }

  String name() {
    return prefix
        + Digests.of(files.values().stream().map(Digests::of).toArray(String[]::new))
            .substring(0, 8);
  }

  /** Writes the segments, then the manifest, and then removes what earlier runs left for it. */
  void commit(byte[] manifestBytes) throws IOException {
    Path folder = home.resolve(name());
    boolean isNew = !Files.exists(folder);
    try {
      Files.createDirectories(folder);
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        AtomicFile.write(folder.resolve(file.getKey()), file.getValue());
      }
      AtomicFile.write(manifest, manifestBytes);
    } catch (IOException e) {
      if (isNew) {
        delete(folder);
      }
      throw e;
    }
    try (DirectoryStream<Path> siblings = Files.newDirectoryStream(home, prefix + "????????")) {
      for (Path sibling : siblings) {
        if (!Objects.equals(sibling.getFileName(), folder.getFileName())) {
          delete(sibling);
        }
      }
    }
  }

  private static void delete(Path folder) throws IOException {
    if (Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
      try (DirectoryStream<Path> segments =
          Files.newDirectoryStream(folder, "{p*.m4s,p*-init.mp4,.greenmeta-*.part}")) {
        for (Path segment : segments) {
          Files.delete(segment);
        }
      }
      // Stays if somebody has put other files into it.
      folder.toFile().delete();
    }
  }
}

package org.greenmetadata.isobmff.internal.dash;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.greenmetadata.internal.Digests;
import org.greenmetadata.internal.OutputTransaction;
import org.greenmetadata.isobmff.internal.writing.StandaloneFiles;
import org.greenmetadata.isobmff.internal.writing.TrackData;

/**
 * The metadata segments of one manifest. The folder is named by its content, so the old manifest
 * stays whole until the new one has replaced it, and caches never serve a stale segment.
 */
final class SegmentFolder {

  private final Path home;
  private final String prefix;
  private final Map<String, byte[]> files = new TreeMap<>();

  SegmentFolder(Path manifest, Path home) {
    this.home = home;
    this.prefix =
        "green-" + Digests.of(String.valueOf(manifest.getFileName())).substring(0, 8) + "-";
  }

  /** Adds a track's segments and returns the highest bit rate of any, in bits a second. */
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

  /** Stages the segments in the folder of this {@link #name}. */
  void stage(String name, OutputTransaction transaction) throws IOException {
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      transaction.stageContentNamed(home.resolve(name).resolve(file.getKey()), file.getValue());
    }
  }

  /** After the commit, deletes the folders that earlier runs wrote for the same manifest. */
  void deleteOtherThan(String name, OutputTransaction transaction) throws IOException {
    try (DirectoryStream<Path> folders = Files.newDirectoryStream(home, prefix + "????????")) {
      for (Path folder : folders) {
        if (!folder.endsWith(name) && Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
          try (DirectoryStream<Path> segments =
              Files.newDirectoryStream(folder, "{p*.m4s,p*-init.mp4,.greenmeta-*.part}")) {
            for (Path segment : segments) {
              transaction.deleteSuperseded(segment);
            }
          }
          // The folder stays if it still holds an input, or somebody else's files.
          folder.toFile().delete();
        }
      }
    }
  }
}

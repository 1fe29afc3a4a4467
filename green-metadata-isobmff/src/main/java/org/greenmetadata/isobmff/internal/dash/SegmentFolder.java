package org.greenmetadata.isobmff.internal.dash;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.greenmetadata.internal.Digests;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.internal.OutputTransaction;
import org.greenmetadata.isobmff.internal.dash.PeriodTracks.PlannedTrack;
import org.greenmetadata.isobmff.internal.writing.StandaloneFiles;
import org.greenmetadata.isobmff.internal.writing.StandaloneFiles.IndexedSegment;

/**
 * Lays out the metadata tracks of one DASH manifest as files, in a folder {@code green-*}.
 *
 * <p>A track is an initialization segment and one indexed media segment. Tracks that the manifest
 * addresses by byte ranges share a file with the same track of the other periods, so that a player
 * gets all periods in one request.
 *
 * <p>The folder is named by its content. So the old manifest stays usable until the new one has
 * replaced it, and a cache never serves a stale file.
 */
final class SegmentFolder {
  /** Keeps a file that many periods share well below the size that a reader accepts. */
  private static final int MAX_SHARED_BYTES = Limits.MAX_TEXT_BYTES / 2;

  /**
   * A glob for the files that may be deleted from an old folder: the segments that any version of
   * this library writes, and the temporary files that a killed process leaves.
   */
  private static final String OWN_FILES = "{p[0-9]*-d*.m4s,p[0-9]*-d*.mp4,.greenmeta-*.part}";

  /** The bytes of a file in the folder, from {@code start} up to {@code end}. */
  record Span(String file, long start, long end) {
    /** Returns the range as a manifest writes it, with an inclusive last byte. */
    String range() {
      return start + "-" + (end - 1);
    }
  }

  /**
   * Where one period's track lies.
   *
   * @param index the {@code sidx} box, which is the start of {@code media}
   * @param bitsPerSecond the highest bit rate of any subsegment
   */
  record Placement(
      Addressing addressing, Span initialization, Span index, Span media, long bitsPerSecond) {}

  private final Path parent;

  /** Starts the name of every folder that is written for this manifest's file name. */
  private final String prefix;

  private final Map<String, ByteArrayOutputStream> files = new TreeMap<>();

  /** For each track name, the file that takes the next period's track. */
  private final Map<String, String> sharedFiles = new HashMap<>();

  /** Starts an empty folder for a manifest, to be created inside {@code parent}. */
  SegmentFolder(Path manifest, Path parent) {
    this.parent = parent;
    this.prefix =
        "green-" + Digests.of(String.valueOf(manifest.getFileName())).substring(0, 8) + "-";
  }

  /** Adds a track of the period with this index, in files that suit the addressing. */
  Placement add(int period, PlannedTrack track, Addressing addressing) throws IOException {
    byte[] header = StandaloneFiles.initializationSegment(track.data());
    IndexedSegment segment =
        StandaloneFiles.indexedSegment(track.data(), track.alignedWith().boundaries());
    String stem = "p" + period + "-" + track.name();
    String file =
        switch (addressing) {
          case BASE -> stem + ".mp4";
          case LIST -> sharedFile(track.name(), stem + ".mp4", segment.bytes().length);
          case TEMPLATE -> stem + ".m4s";
        };
    // A template cannot name a byte range, so its initialization segment needs a file of its own.
    Span initialization =
        append(addressing == Addressing.TEMPLATE ? stem + "-init.mp4" : file, header);
    Span media = append(file, segment.bytes());
    Span index = new Span(file, media.start(), media.start() + segment.indexSize());
    return new Placement(addressing, initialization, index, media, segment.peakBitsPerSecond());
  }

  /** Returns the folder's name, which depends on all tracks that have been added. */
  String name() {
    String[] digests =
        files.values().stream().map(file -> Digests.of(file.toByteArray())).toArray(String[]::new);
    return prefix + Digests.of(digests).substring(0, 8);
  }

  /** Adds the files to the transaction, which puts them into the folder {@code name} on commit. */
  void stage(String name, OutputTransaction transaction) throws IOException {
    for (Map.Entry<String, ByteArrayOutputStream> file : files.entrySet()) {
      transaction.stageContentNamed(
          parent.resolve(name).resolve(file.getKey()), file.getValue().toByteArray());
    }
  }

  /** After the commit, deletes the folders that earlier runs wrote for the same manifest. */
  void deleteOtherThan(String name, OutputTransaction transaction) throws IOException {
    try (DirectoryStream<Path> folders = Files.newDirectoryStream(parent, prefix + "????????")) {
      for (Path folder : folders) {
        if (!folder.endsWith(name) && Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
          try (DirectoryStream<Path> superseded = Files.newDirectoryStream(folder, OWN_FILES)) {
            for (Path file : superseded) {
              transaction.deleteSuperseded(file);
            }
          }
          // The folder stays if it still holds an input, or somebody else's files.
          folder.toFile().delete();
        }
      }
    }
  }

  /** Returns the file that earlier periods' tracks of this name share, or else starts a new one. */
  private String sharedFile(String trackName, String newFile, int bytesToAdd) {
    String current = sharedFiles.getOrDefault(trackName, newFile);
    String file = content(current).size() + bytesToAdd <= MAX_SHARED_BYTES ? current : newFile;
    sharedFiles.put(trackName, file);
    return file;
  }

  private Span append(String file, byte[] bytes) {
    ByteArrayOutputStream content = content(file);
    content.write(bytes, 0, bytes.length);
    return new Span(file, content.size() - bytes.length, content.size());
  }

  private ByteArrayOutputStream content(String file) {
    return files.computeIfAbsent(file, unused -> new ByteArrayOutputStream());
  }
}

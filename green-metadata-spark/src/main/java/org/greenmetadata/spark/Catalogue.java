package org.greenmetadata.spark;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.toolkit.FileException;
import org.greenmetadata.toolkit.batch.Resume;
import org.greenmetadata.toolkit.batch.VideoNames;

/**
 * Lists the job's input videos from globs and list files, on any Hadoop file system, and gives each
 * an output with the same relative path in the output folder.
 */
final class Catalogue {
  /**
   * The paths that one task works with.
   *
   * @param record the file in which the task notes its result, so that a later run can skip the
   *     video
   */
  record Item(String input, String output, String record) implements Serializable {}

  private final Configuration hadoop;
  private final Path folder;
  private final String outputSuffix;
  private final Map<Path, Path> outputs = new LinkedHashMap<>();
  private final List<ResultRow> refused = new ArrayList<>();

  Catalogue(Configuration hadoop, String folder, String outputSuffix) throws IOException {
    this.hadoop = hadoop;
    this.folder = qualified(folder);
    this.outputSuffix = outputSuffix;
  }

  /**
   * Adds the files that match, and the videos in matching folders. Their outputs keep the path
   * below the glob's last folder without a wildcard.
   */
  void addGlob(String glob) throws IOException {
    Path pattern = qualified(glob);
    FileStatus[] matches = HadoopFiles.fileSystemOf(pattern, hadoop).globStatus(pattern);
    if (matches == null || matches.length == 0) {
      throw new FileNotFoundException(glob + ": no file matches");
    }
    Path base = pattern;
    while (base.toUri().getPath().matches("(?s).*[*?\\[{].*")) {
      base = base.getParent();
    }
    for (FileStatus match : matches) {
      addTree(
          match,
          match.isFile() && match.getPath().depth() == base.depth() ? base.getParent() : base);
    }
  }

  /**
   * Adds the videos that a text file lists, one on each line. Their outputs keep the path below the
   * folder that all of them share.
   */
  void addList(String list) throws IOException {
    Path file = qualified(list);
    List<Path> inputs = new ArrayList<>();
    try (InputStream in = HadoopFiles.fileSystemOf(file, hadoop).open(file)) {
      for (String name : VideoNames.readList(in)) {
        inputs.add(qualified(name));
      }
    } catch (GreenMetadataException e) {
      throw FileException.of(list, e);
    }
    if (inputs.isEmpty()) {
      throw new FileNotFoundException(list + ": it lists no file");
    }
    Path base = Objects.requireNonNullElse(inputs.get(0).getParent(), inputs.get(0));
    for (Path input : inputs) {
      while (!base.isRoot() && !input.toString().startsWith(base + "/")) {
        base = base.getParent();
      }
    }
    for (Path input : inputs) {
      add(input, base);
    }
  }

  /**
   * Returns the work to do. A video whose output would replace an input or another output is left
   * out, and added to {@link #refused}. Call this only once.
   */
  List<Item> items() {
    List<Item> items = new ArrayList<>();
    Map<Path, Path> taken = new HashMap<>();
    outputs.forEach(
        (input, output) -> {
          Path conflict = outputs.containsKey(output) ? output : taken.putIfAbsent(output, input);
          if (conflict != null) {
            refused.add(
                ResultRow.failed(
                    input.toString(),
                    "its output would replace " + conflict + " or that file's output"));
          } else {
            String relative = output.toString().substring(folder.toString().length());
            items.add(
                new Item(
                    input.toString(),
                    output.toString(),
                    folder + "/_records/" + Resume.digest(relative)));
          }
        });
    return items;
  }

  /** Returns a failed row for each video that {@link #items} has left out. */
  List<ResultRow> refused() {
    return refused;
  }

  /** Writes a text file into the output folder, and returns its full path. */
  String write(String name, String text) throws IOException {
    Path file = new Path(folder, name);
    HadoopFiles.commit(file, hadoop, text);
    return file.toString();
  }

  /**
   * Adds a file, or a folder's videos. It skips hidden names, and the output folder if that lies
   * inside.
   */
  private void addTree(FileStatus status, Path base) throws IOException {
    Path path = status.getPath();
    if (status.isFile()) {
      add(path, base);
    } else if (!path.equals(folder) || path.equals(base)) {
      for (FileStatus child : HadoopFiles.fileSystemOf(path, hadoop).listStatus(path)) {
        String name = child.getPath().getName();
        if (!name.startsWith(".")
            && !name.startsWith("_")
            && (child.isDirectory() || VideoNames.looksLikeVideo(name))) {
          addTree(child, base);
        }
      }
    }
  }

  private void add(Path input, Path base) {
    String relative = input.toUri().getPath().substring(base.toUri().getPath().length());
    outputs.put(input, new Path(folder + "/" + relative + outputSuffix));
  }

  private Path qualified(String name) throws IOException {
    Path path = new Path(name);
    return HadoopFiles.fileSystemOf(path, hadoop).makeQualified(path);
  }
}

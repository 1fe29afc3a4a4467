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

/** Finds the inputs, and gives each an output that mirrors its place. */
final class Catalogue {
  /** The record is where a finished task notes its result, for a later run. */
  record Item(String input, String output, String record) implements Serializable {}

  private final Configuration hadoop;
  private final Path folder;
  private final String suffix;
  private final Map<Path, Path> outputs = new LinkedHashMap<>();
  private final List<Row> refused = new ArrayList<>();

  Catalogue(Configuration hadoop, String folder, String suffix) throws IOException {
    this.hadoop = hadoop;
    this.folder = qualified(folder);
    this.suffix = suffix;
  }

  /** Outputs keep the path below the glob's last fixed folder. */
  void addGlob(String glob) throws IOException {
    Path pattern = qualified(glob);
    FileStatus[] matches = HadoopFiles.systemOf(pattern, hadoop).globStatus(pattern);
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

  /** Outputs keep the path below the folder that all lines share. */
  void addList(String list) throws IOException {
    Path file = qualified(list);
    List<Path> inputs = new ArrayList<>();
    try (InputStream in = HadoopFiles.systemOf(file, hadoop).open(file)) {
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

  List<Item> items() {
    List<Item> items = new ArrayList<>();
    Map<Path, Path> taken = new HashMap<>();
    outputs.forEach(
        (input, output) -> {
          Path rival = outputs.containsKey(output) ? output : taken.putIfAbsent(output, input);
          if (rival != null) {
            refused.add(
                Row.failed(
                    input.toString(),
                    "its output would replace " + rival + " or that file's output"));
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

  /** Valid after {@link #items}. */
  List<Row> refused() {
    return refused;
  }

  String write(String name, String text) throws IOException {
    Path file = new Path(folder, name);
    HadoopFiles.commit(file, hadoop, text);
    return file.toString();
  }

  private void addTree(FileStatus status, Path base) throws IOException {
    Path path = status.getPath();
    if (status.isFile()) {
      add(path, base);
    } else if (!path.equals(folder) || path.equals(base)) {
      for (FileStatus child : HadoopFiles.systemOf(path, hadoop).listStatus(path)) {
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
    outputs.put(input, new Path(folder + "/" + relative + suffix));
  }

  private Path qualified(String name) throws IOException {
    Path path = new Path(name);
    return HadoopFiles.systemOf(path, hadoop).makeQualified(path);
  }
}

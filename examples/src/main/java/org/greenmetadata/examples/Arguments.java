package org.greenmetadata.examples;

import java.nio.file.Path;
import java.util.List;

/** The command line of an example that writes a file: the file's name, and then any flags. */
record Arguments(Path output, List<String> flags) {
  /** Reads the arguments, or prints the usage and ends the program with exit code 2. */
  static Arguments parse(String[] args, String usage, String... knownFlags) {
    List<String> words = List.of(args);
    if (words.isEmpty()
        || words.get(0).startsWith("--")
        || !List.of(knownFlags).containsAll(words.subList(1, words.size()))) {
      System.err.println("usage: examples/run " + usage);
      System.exit(2);
    }
    return new Arguments(Path.of(words.get(0)).toAbsolutePath(), words.subList(1, words.size()));
  }

  boolean has(String flag) {
    return flags.contains(flag);
  }
}

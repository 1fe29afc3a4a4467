package org.greenmetadata.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Files in and beside the checkout. */
public final class Project {
  public static final Path ROOT = Path.of(System.getProperty("project.root", ".")).toAbsolutePath();
  public static final Path SAMPLE = ROOT.resolve("samples/sample.mp4");

  /** Files that release 1.0.0 wrote. */
  public static final Path STORED =
      ROOT.resolve("green-metadata-cli/src/test/resources/stored/1.0.0");

  private Project() {}

  /** Returns a file of the outside test material, or skips the test without it. */
  public static Path shared(String name) {
    Path file = ROOT.resolve("../shared").resolve(name).normalize();
    Programs.need(Files.exists(file), "../shared/" + name);
    return file;
  }

  /** Runs the independent checker and returns its JSON, or skips the test without it. */
  public static String greencheck(Object... arguments) {
    Path script = shared("tools/greencheck.py");
    Optional<Path> python =
        Stream.concat(
                Programs.onPath("python3").stream(),
                Stream.of(Path.of("/usr/bin/python3")).filter(Files::exists))
            .filter(candidate -> Programs.run(List.of(candidate, "-c", "import numpy")).exit() == 0)
            .findFirst();
    Programs.need(
        python.isPresent() && Programs.onPath("ffprobe").isPresent(),
        "Python with numpy, and FFmpeg on the path");
    List<Object> command = new ArrayList<>(List.of(python.orElseThrow(), script, "--json"));
    command.addAll(List.of(arguments));
    Programs.Result result = Programs.run(command);
    return result.out() + result.err();
  }

  /** Returns the lines of a page's Java blocks, without their indentation. */
  public static List<String> javaLines(String page) throws IOException {
    return Pattern.compile("(?s)```java\n(.*?)```")
        .matcher(Files.readString(ROOT.resolve(page)))
        .results()
        .flatMap(block -> block.group(1).lines())
        .map(String::strip)
        .toList();
  }
}

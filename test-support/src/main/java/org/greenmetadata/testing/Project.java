package org.greenmetadata.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Locates the checkout's own files, and the optional test material in the folder beside it. */
public final class Project {
  public static final Path ROOT = Path.of(System.getProperty("project.root", ".")).toAbsolutePath();
  public static final Path SAMPLE = ROOT.resolve("samples/sample.mp4");

  /** Files that release 1.0.0 wrote. */
  public static final Path STORED =
      ROOT.resolve("green-metadata-cli/src/test/resources/stored/1.0.0");

  private Project() {}

  /** Returns a file of the optional test material, or skips the test if it is missing. */
  public static Path shared(String name) {
    Path file = ROOT.resolve("../shared").resolve(name).normalize();
    Programs.need(Files.exists(file), "../shared/" + name);
    return file;
  }

  /**
   * Runs greencheck.py, a checker of metadata that shares no code with this project, and returns
   * its JSON. Skips the test if the script or its tools are missing.
   */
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

  /** Returns the lines of a Markdown page's Java blocks, without their indentation. */
  public static List<String> javaLines(String page) throws IOException {
    return Pattern.compile("(?s)```java\n(.*?)```")
        .matcher(Files.readString(ROOT.resolve(page)))
        .results()
        .flatMap(block -> block.group(1).lines())
        .map(String::strip)
        .toList();
  }
}

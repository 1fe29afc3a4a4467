package org.greenmetadata.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.AtomicFile;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.json.TimelineJson;
import org.greenmetadata.testing.Programs.Result;

/** Runs the command line inside the test's JVM. */
final class Cli {
  private Cli() {}

  static Result run(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int exit =
        Main.run(
            new PrintWriter(out),
            new PrintWriter(err),
            Stream.of(args).map(Object::toString).toArray(String[]::new));
    return new Result(exit, out.toString(), err.toString());
  }

  static Result ok(Object... args) {
    Result result = run(args);
    assertThat(result.exit()).as("%s: %s", List.of(args), result).isZero();
    return result;
  }

  /** Expects exit code 1 and one line that names the file, and returns that line. */
  static String refused(Path file, Object... args) {
    Result result = run(args);
    assertThat(result.exit()).as("%s", result).isEqualTo(1);
    assertThat(result.err())
        .hasLineCount(1)
        .startsWith("greenmeta: " + file + ": ")
        .doesNotContain("Exception");
    return result.err();
  }

  static JsonNode json(Object... args) {
    return parse(ok(args).out());
  }

  static JsonNode parse(String text) {
    try {
      return new ObjectMapper().readTree(text);
    } catch (IOException e) {
      throw new AssertionError(text, e);
    }
  }

  static Timeline extract(Path file) throws IOException {
    return TimelineJson.read(
        new ByteArrayInputStream(ok("extract", file).out().getBytes(StandardCharsets.UTF_8)));
  }

  /** Writes metadata alone, as its name says. */
  static void write(Path file, Timeline timeline) throws IOException {
    if (file.toString().endsWith(".mp4")) {
      AtomicFile.write(file, out -> Mp4File.writeMetadataOnly(timeline, out));
      return;
    }
    try (Writer out = Files.newBufferedWriter(file)) {
      TimelineJson.write(timeline, out);
    }
  }
}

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
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.AtomicFile;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.json.TimelineJson;
import org.greenmetadata.testing.Programs;
import org.greenmetadata.testing.Programs.Result;

/** Runs the command line inside the test's JVM. */
final class Cli {
  /** A test's JVM runs too briefly for the optimizing compiler or a parallel collector to pay. */
  static final List<String> QUICK_START = List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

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

  /** Returns the command that starts the command line in a JVM of its own. */
  static List<String> inNewJvm(List<String> jvmOptions, Object... args) {
    return Programs.java(
        Stream.concat(QUICK_START.stream(), jvmOptions.stream()).toList(), Main.class, args);
  }

  /** Asks a process to end, or kills it, and fails unless it ends. */
  static void stop(Process process, boolean kill) throws InterruptedException {
    try {
      if (kill) {
        process.toHandle().destroyForcibly();
      } else {
        process.toHandle().destroy();
      }
      assertThat(process.waitFor(1, TimeUnit.MINUTES)).as("the process has ended").isTrue();
    } finally {
      process.destroyForcibly();
    }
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

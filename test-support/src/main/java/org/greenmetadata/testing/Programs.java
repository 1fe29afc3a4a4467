package org.greenmetadata.testing;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** Finds and runs outside programs, and skips the tests that need a missing one. */
public final class Programs {
  /** A program's exit code, standard output and standard error. */
  public record Result(int exit, String out, String err) {}

  private Programs() {}

  /** Skips the test if a program or file is missing. In a full run, as in CI, fails it instead. */
  public static void need(boolean present, String what) {
    // The benchmarks call this too, and have no JUnit, so it is loaded only to skip a test.
    if (present) {
      return;
    }
    if (isFullRun()) {
      throw new AssertionError(what + " is missing");
    }
    Assumptions.abort("skipped without " + what);
  }

  /** Skips a test that is slow or needs a server, except in CI. */
  public static void onlyInFullRun() {
    Assumptions.assumeTrue(isFullRun(), "slow: runs with GREENMETA_ALL_TESTS=1");
  }

  public static boolean isFullRun() {
    return System.getenv("GREENMETA_ALL_TESTS") != null;
  }

  public static Optional<Path> onPath(String... names) {
    return Stream.of(names)
        .flatMap(
            name ->
                Pattern.compile(File.pathSeparator)
                    .splitAsStream(System.getenv("PATH"))
                    .map(dir -> Path.of(dir, name)))
        .filter(Files::isExecutable)
        .findFirst();
  }

  public static Result run(List<?> command) {
    return run(new ProcessBuilder(command.stream().map(Object::toString).toList()));
  }

  public static Result run(ProcessBuilder builder) {
    try {
      Path out = Files.createTempFile("out", ".txt");
      Path err = Files.createTempFile("err", ".txt");
      Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
      try {
        process.getOutputStream().close();
        if (!process.waitFor(10, TimeUnit.MINUTES)) {
          throw new AssertionError("timed out: " + builder.command());
        }
        return new Result(process.exitValue(), text(out), text(err));
      } finally {
        process.destroyForcibly();
        Files.delete(out);
        Files.delete(err);
      }
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  /** Returns the command that starts a class of this test's class path in a new JVM. */
  public static List<String> java(List<String> options, Class<?> main, Object... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("--enable-native-access=ALL-UNNAMED");
    // Java maps its performance counters to a file, so a busy disk would pause the program.
    command.add("-XX:-UsePerfData");
    command.addAll(options);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    Stream.of(arguments).map(Object::toString).forEach(command::add);
    return command;
  }

  private static String text(Path file) throws IOException {
    return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
  }

  /** Waits until a condition holds, and fails after half a minute. */
  public static void await(String what, BooleanSupplier condition) {
    for (long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(30);
        !condition.getAsBoolean(); ) {
      if (System.nanoTime() > deadline) {
        throw new AssertionError("timed out waiting for " + what);
      }
      LockSupport.parkNanos(5_000_000);
    }
  }
}

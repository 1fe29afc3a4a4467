package org.greenmetadata.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.greenmetadata.internal.VideoNames;
import org.jspecify.annotations.Nullable;

/** Runs a command on many files. One that fails does not stop the rest. */
final class Batch {

  private enum Status {
    DONE,
    SKIPPED,
    FAILED
  }

  private record Outcome(
      Path input, @Nullable Path output, Status status, @Nullable String error) {}

  private final ProducingCommand command;
  private final Path folder;
  private final String options;
  private final boolean force;
  private final Console console;
  private final List<Outcome> outcomes = new ArrayList<>();

  Batch(ProducingCommand command, Path folder, String options, boolean force, Console console) {
    this.command = command;
    this.folder = folder;
    this.options = options;
    this.force = force;
    this.console = console;
  }

  int run(List<Path> inputs, boolean json) {
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new Failure(folder, "is not a folder");
    }
    Failure.on(folder, () -> Files.createDirectories(folder));
    BatchLog log = new BatchLog(folder);
    Map<Path, Path> outputs = new LinkedHashMap<>();
    for (Path input : inputs) {
      collect(input, folder, true, outputs);
    }
    Set<Path> allInputs = outputs.keySet().stream().map(Batch::real).collect(Collectors.toSet());
    Map<Path, Path> taken = new HashMap<>();
    outputs.forEach(
        (input, output) -> {
          Path rival = taken.putIfAbsent(output, input);
          Outcome outcome =
              rival != null
                  ? fail(input, input + ": its output would replace that of " + rival)
                  : allInputs.contains(real(output))
                      ? fail(input, output + ": is one of the inputs; write to another folder")
                      : process(input, output, log);
          outcomes.add(outcome);
          if (!json && outcome.status() != Status.FAILED) {
            console.print("%-7s  %s", outcome.status().name().toLowerCase(Locale.ROOT), output);
          }
        });
    if (outcomes.isEmpty()) {
      throw new Failure(inputs.get(0), "there is no video in this folder");
    }
    print(json);
    return count(Status.FAILED) == 0 ? 0 : 1;
  }

  private void collect(Path input, Path into, boolean named, Map<Path, Path> outputs) {
    try {
      if (!Files.isDirectory(input)) {
        if (named || isVideo(input)) {
          outputs.put(
              input.normalize(),
              into.resolve(command.outputName(String.valueOf(input.getFileName()))));
        }
      } else if (named || !(Files.isSymbolicLink(input) || real(input).equals(real(folder)))) {
        for (Path child : children(input)) {
          collect(child, named ? into : into.resolve(input.getFileName()), false, outputs);
        }
      }
    } catch (Failure e) {
      outcomes.add(fail(input, e.getMessage()));
    }
  }

  private static List<Path> children(Path folder) {
    return Failure.on(
        folder,
        () -> {
          try (Stream<Path> children = Files.list(folder)) {
            return children
                .filter(child -> !String.valueOf(child.getFileName()).startsWith("."))
                .sorted()
                .toList();
          }
        });
  }

  private static boolean isVideo(Path file) {
    String name = String.valueOf(file.getFileName());
    return VideoNames.looksLikeVideo(name)
        || (!name.contains(".")
            && file.toFile().length() > 0
            && Set.of(FileKind.MP4, FileKind.TS).contains(FileKind.of(file)));
  }

  private Outcome process(Path input, Path output, BatchLog log) {
    try {
      String job = BatchLog.job(input, options);
      if (!force && log.isUpToDate(output, job)) {
        return new Outcome(input, output, Status.SKIPPED, null);
      }
      Failure.on(output, () -> Files.createDirectories(output.getParent()));
      command.produce(input, output, force || log.wrote(output), console);
      log.add(output, job);
      return new Outcome(input, output, Status.DONE, null);
    } catch (Failure e) {
      return fail(input, e.getMessage());
    } catch (RuntimeException e) {
      return fail(input, input + ": internal error: " + e);
    }
  }

  private Outcome fail(Path input, @Nullable String error) {
    console.error(String.valueOf(error));
    return new Outcome(input, null, Status.FAILED, error);
  }

  private void print(boolean json) {
    if (json) {
      List<?> files =
          outcomes.stream()
              .map(
                  o ->
                      Json.object(
                          "input",
                          o.input(),
                          "output",
                          o.output(),
                          "status",
                          o.status().name().toLowerCase(Locale.ROOT),
                          "error",
                          o.error()))
              .toList();
      console.printJson(
          Json.object(
              "version",
              1,
              "done",
              count(Status.DONE),
              "skipped",
              count(Status.SKIPPED),
              "failed",
              count(Status.FAILED),
              "files",
              files));
      return;
    }
    console.print(
        "%d done, %d skipped as up to date, %d failed",
        count(Status.DONE), count(Status.SKIPPED), count(Status.FAILED));
    outcomes.stream()
        .filter(outcome -> outcome.status() == Status.FAILED)
        .forEach(outcome -> console.print("failed   %s", String.valueOf(outcome.error())));
  }

  private long count(Status status) {
    return outcomes.stream().filter(outcome -> outcome.status() == status).count();
  }

  private static Path real(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException e) {
      return path.toAbsolutePath().normalize();
    }
  }
}

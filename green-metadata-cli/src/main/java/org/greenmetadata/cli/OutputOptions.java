package org.greenmetadata.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The one file that a command writes. */
final class OutputOptions {
  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "OUT",
      description = "The file to write.")
  private Path path;

  @Option(names = "--force", description = "Replace an existing file.")
  private boolean force;

  Target target(@Nullable Path... inputs) {
    return Target.of(path, force, inputs);
  }
}

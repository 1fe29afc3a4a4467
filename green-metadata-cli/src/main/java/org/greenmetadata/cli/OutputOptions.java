package org.greenmetadata.cli;

import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The one file that a command writes. */
final class OutputOptions {
  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "OUT",
      description = "The file to write.")
  Path path;

  @Option(names = "--force", description = "Replace an existing file.")
  boolean force;
}

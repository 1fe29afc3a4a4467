package org.greenmetadata.cli;

import java.nio.file.Path;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The options {@code -o} and {@code --force}, for a command that must write exactly one file. */
final class OutputOptions {
  @Option(
      names = {"-o", "--output"},
      required = true,
      converter = NoPipe.class,
      paramLabel = "OUT",
      description = "The file to write.")
  Path path;

  @Option(names = "--force", description = "Replace an existing file.")
  boolean force;

  /** Converts the name of an output that cannot be standard output. */
  static final class NoPipe implements CommandLine.ITypeConverter<Path> {
    @Override
    public Path convert(String name) {
      if (name.equals("-")) {
        throw new CommandLine.TypeConversionException(
            "this command writes a file, not standard output");
      }
      return InputName.parsePath(name);
    }
  }
}

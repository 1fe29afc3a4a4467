package org.greenmetadata.cli;

import java.nio.file.Path;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The one file that a command writes. */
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

  static final class NoPipe implements CommandLine.ITypeConverter<Path> {
    @Override
    public Path convert(String name) {
      if (name.equals("-")) {
        throw new CommandLine.TypeConversionException(
            "this command writes a file, not standard output");
      }
      return Path.of(name);
    }
  }
}

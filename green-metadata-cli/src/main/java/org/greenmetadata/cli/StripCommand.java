package org.greenmetadata.cli;

import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "strip", description = "Write a copy of a file without its Green Metadata.")
final class StripCommand extends BaseCommand {
  @Parameters(paramLabel = "IN", description = "An MP4 or TS file.")
  private Path input;

  @Mixin private OutputOptions output = new OutputOptions();
  @Mixin private VideoOptions video = new VideoOptions();

  @Override
  int run(Console console) {
    Target target = output.target(input);
    try (Source source = new Source(input, video, console)) {
      target.write(input, source.container()::strip);
      if (!source.hasMetadata()) {
        console.note(input, "it has no Green Metadata, so the output is a plain copy");
      }
    }
    return 0;
  }
}

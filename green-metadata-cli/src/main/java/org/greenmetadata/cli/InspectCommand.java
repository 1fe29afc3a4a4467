package org.greenmetadata.cli;

import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "inspect", description = "Summarise a file's metadata, without decoding.")
final class InspectCommand extends BaseCommand {
  @Parameters(paramLabel = "IN", description = "An MP4, TS or JSON file.")
  private Path input;

  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  @Mixin private VideoOptions video = new VideoOptions();

  @Override
  int run(Console console) {
    try (Source source = new Source(input, video, console)) {
      Summary summary = new Summary(source.metadata(), null);
      if (json) {
        console.printJson(summary.json());
      } else {
        console.print("%s: Green Metadata in %s", input, source.kind);
        summary.print(console);
      }
    }
    return 0;
  }
}

package org.greenmetadata.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.result.Summary;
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
  int run(Console console) throws IOException {
    try (GreenFile file = video.toolkit(console).open(input)) {
      Summary summary = Summary.of(file.metadata());
      if (json) {
        console.printJson(Summaries.json(summary));
      } else {
        console.print("%s: Green Metadata in %s", input, file.kind());
        Summaries.print(summary, console);
      }
    }
    return 0;
  }
}
